"""The command line. It parses, calls the library and prints."""


def main() -> None:
    from rosterx.cli.app import app

    app(prog_name="rosterx")
