"""The version of rosterx."""

VERSION = "0.1.0"
