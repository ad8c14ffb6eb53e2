"use strict";
// Users' text reaches the page only as text nodes and attributes, never as markup.

const DAY = 1440;
// Rows are drawn a batch at a time, as the reader scrolls, so that thousands of crew stay quick.
const BATCH = 100;
const CHARACTER_PIXELS = 6.6;
// The width of a landscape Letter page, a little under A4's, at the print style's zoom.
const PAPER_PIXELS = 1300;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
// Times are minutes as the wall shows them at each base, so every day is as long as the next.
const workOf = ([id, kind, timed, start, end, rested, route, block, workload, perdiem]) => (
  { id, kind, timed, start, end, rested, route, block, workload, perdiem, key: folded(id) }
);
const pairings = data.pairings.map(workOf);
const pools = [...new Set(data.crew.map((member) => member.pool))];
for (const member of data.crew) member.key = folded(`${member.id} ${member.name}`);

// Each measure's bars share one scale, set by the furthest member.
const furthest = [0, 2].map((at) => data.crew.reduce(
  (most, { over }) => Math.max(most, Math.abs(over[at]), Math.abs(over[at + 1])), 0,
));
const plain = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1, signDisplay: "negative" });
const signed = furthest.map((most) => {
  const digits = most >= 1000 ? 0 : most >= 10 ? 1 : 2;
  return new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "exceptZero" });
});

const ORDERS = {
  workload: (member) => -Math.abs(member.over[1]),
  perdiem: (member) => -Math.abs(member.over[3]),
  left: (member) => Math.min(...member.left.map((hours) => hours ?? Number.MAX_VALUE)),
};

let matches = [];
let drawn = 0;
let sought = "";
let dayPixels = 0;

function folded(text) {
  return text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// Dates are worked in UTC so that the reader's own zone cannot shift the roster's clock.
function dateOf(day) {
  return new Date(Date.parse(data.start) + day * DAY * 60000);
}

function dayLabel(day) {
  return data.start ? dateOf(day).toISOString().slice(0, 10) : `day ${day + 1}`;
}

function timeLabel(minute, { timed }) {
  const day = Math.floor(minute / DAY);
  return timed ? `${dayLabel(day)} ${new Date(minute * 60000).toISOString().slice(11, 16)}` : dayLabel(day);
}

function timeLabels(work) {
  return [timeLabel(work.start, work), timeLabel(work.timed ? work.end : work.end - 1, work)];
}

function capitalized(text) {
  return text[0].toUpperCase() + text.slice(1);
}

// A member's pairings and ground duties, in time order.
function allWork(member) {
  return [
    ...member.line.map((index) => ({ ...pairings[index], gained: member.gained.includes(index) })),
    ...member.ground.map((each) => ({ ...workOf(each), fixed: true })),
  ].sort((one, other) => one.start - other.start);
}

function drawDays() {
  const step = Math.ceil(data.days / 45);
  for (let day = data.firstDay; day < data.firstDay + data.days; day++) {
    const cell = element("div", "", String(day + 1));
    if (data.start) {
      const date = dateOf(day);
      const named = day === data.firstDay || date.getUTCDate() === 1;
      const above = date.toLocaleString("en", { timeZone: "UTC", ...(named ? { month: "short" } : { weekday: "narrow" }) });
      cell.replaceChildren(element("small", "", above), String(date.getUTCDate()));
      cell.classList.toggle("weekend", date.getUTCDay() % 6 === 0);
    }
    cell.classList.toggle("thinned", day % step !== 0);
    cell.title = dayLabel(day);
    byId("days").append(cell);
  }
}

function span(className, start, end, title) {
  const bar = element("div", className);
  bar.style.left = `${(100 * (start / DAY - data.firstDay)) / data.days}%`;
  bar.style.width = `${(100 * Math.max(end - start, 0)) / DAY / data.days}%`;
  bar.title = title;
  return bar;
}

function track(member) {
  const cell = element("td", "track");
  for (const [first, last, why] of member.away) {
    const title = `${capitalized(why)}, ${dayLabel(first)} to ${dayLabel(last)}`;
    cell.append(span(why === "leave" ? "leave" : "absent", first * DAY, (last + 1) * DAY, title));
  }
  let labelledUntil = -Infinity;
  for (const pairing of allWork(member)) {
    const { id, kind, start, end, rested, route } = pairing;
    if (end <= data.firstDay * DAY || start >= (data.firstDay + data.days) * DAY) continue;
    const style = pairing.fixed ? "pairing fixed" : kind === "pairing" ? "pairing" : "pairing other";
    const bar = span(style, start, end, `${capitalized(kind)} ${id} ${route}\n${timeLabels(pairing).join(" to ")}`);
    // A clipped id would read as another pairing's, so one that does not fit stands above its bar.
    // Where a bar lies already tells its date.
    const name = id.replace(/@\d{4}-\d\d-\d\d$/, "");
    const labelMinutes = (name.length * CHARACTER_PIXELS * DAY) / dayPixels;
    const labelStart = Math.min(Math.max(start, labelledUntil), (data.firstDay + data.days) * DAY - labelMinutes);
    if (labelMinutes < end - start) {
      bar.append(name);
    } else if (labelStart >= labelledUntil && labelStart - start < labelMinutes / 3) {
      labelledUntil = labelStart + labelMinutes;
      cell.append(span("label", labelStart, labelledUntil, bar.title));
      cell.lastChild.append(name);
    }
    bar.classList.toggle("gained", pairing.gained === true);
    bar.classList.toggle("found", pairing.key === sought);
    cell.append(bar);
    if (rested > end) cell.append(span("rest", end, rested, `Rest until ${timeLabel(rested, pairing)}`));
  }
  return cell;
}

function share(member, measure) {
  const [before, after] = member.over.slice(2 * measure);
  const cell = element("td", "share", element("span", "was", `${signed[measure].format(before)} → `), signed[measure].format(after));
  for (const [className, value] of [["before", before], ["after", after]]) {
    const bar = element("i", className);
    bar.style[value < 0 ? "right" : "left"] = "50%";
    bar.style.width = `${(45 * Math.abs(value)) / (furthest[measure] || 1)}%`;
    cell.append(bar);
  }
  return cell;
}

function figure(value, tag = "td") {
  return element(tag, "number", typeof value === "number" ? plain.format(value) : value ?? "");
}

function details(member, columns) {
  const [workload, workloadShare, perdiem, perdiemShare] = member.totals.map(plain.format);
  const row = (tag, texts, figures) => element("tr", "", ...texts.map((text) => element(tag, "", text)), ...figures.map((each) => figure(each, tag)));
  const onlyFlies = allWork(member).every(({ kind }) => kind === "pairing");
  const headers = [onlyFlies ? "Pairing" : "Work", "Route", ...(data.timed ? ["Report", "Release"] : ["First day", "Last day"])];
  const cell = element("td", "",
    element("p", "", `${member.name || member.id}: workload ${workload} for a fair share of ${workloadShare}; per diem ${perdiem} for ${perdiemShare}.`),
    element("table", "", row("th", headers, ["Block hours", "Workload", "Per diem"]), ...allWork(member).map((work) => row(
      "td",
      [work.kind === "pairing" ? work.id : `${work.id} (${work.kind})`, work.route, ...timeLabels(work)],
      work.fixed ? ["", "", ""] : [work.block, work.workload, work.perdiem],
    ))));
  if (data.tightestOnly) {
    cell.append(element("table", "limits", row("th", ["Limit"], ["Hours left"]), ...data.limits.map((label, at) => row("td", [label], [member.left[at]]))));
  }
  cell.colSpan = columns;
  return element("tr", "details", cell);
}

function hoursLeft(member) {
  if (!data.tightestOnly) return member.left.map((hours) => figure(hours));
  const at = member.left.indexOf(ORDERS.left(member));
  const cell = figure(member.left[at]);
  cell.title = data.limits[at] ?? "";
  cell.append(element("small", "", cell.title));
  return [cell];
}

function line(member) {
  const button = element("button", "", member.name || member.id);
  const about = [member.name && member.id, pools.length > 1 && member.pool, member.fte !== 1 && `${member.fte} fte`];
  const who = element("th", "who", button, element("small", "", about.filter(Boolean).join(" · ")));
  const row = element("tr", "line", who, track(member), figure(member.block), share(member, 0), share(member, 1), ...hoursLeft(member));
  who.scope = "row";
  button.ariaExpanded = "false";
  button.onclick = () => {
    const open = button.ariaExpanded === "true";
    if (open) row.nextSibling.remove();
    else row.after(details(member, row.cells.length));
    button.ariaExpanded = String(!open);
  };
  return row;
}

function drawUpTo(count) {
  const rows = document.createDocumentFragment();
  for (; drawn < Math.min(count, matches.length); drawn++) rows.append(line(matches[drawn]));
  byId("lines").append(rows);
  byId("more").hidden = drawn === matches.length;
}

function refresh() {
  sought = folded(byId("search").value.trim());
  const words = sought.split(/\s+/);
  const pool = pools[byId("pool").value];
  matches = data.crew.filter((member) => (pool === undefined || member.pool === pool) && (
    words.every((word) => member.key.includes(word)) || member.line.some((index) => pairings[index].key === sought)
  ));
  const key = ORDERS[byId("order").value];
  if (key) matches.sort((one, other) => key(one) - key(other));
  byId("count").value = `${matches.length.toLocaleString("en")} of ${data.crew.length.toLocaleString("en")} crew`;
  byId("scroller").scrollTop = 0;
  redraw(BATCH, byId("timeline").clientWidth);
}

function redraw(count, tablePixels) {
  byId("lines").replaceChildren();
  const otherColumns = byId("timeline").clientWidth - byId("days").clientWidth;
  dayPixels = Math.max(tablePixels - otherColumns, 1) / data.days;
  drawn = 0;
  drawUpTo(count);
}

byId("timeline").style.setProperty("--days", data.days);
byId("timeline").style.setProperty("--limits", data.tightestOnly ? 2 : data.limits.length);
pools.forEach((pool, index) => byId("pool").append(new Option(pool, index)));
for (const id of ["search", "pool", "order"]) byId(id).addEventListener("input", refresh);
byId("more").onclick = () => drawUpTo(drawn + BATCH);
new IntersectionObserver(
  (entries) => entries.at(-1).isIntersecting && drawUpTo(drawn + BATCH),
  { root: byId("scroller"), rootMargin: "600px" },
).observe(byId("more"));
addEventListener("beforeprint", () => redraw(matches.length, PAPER_PIXELS));
addEventListener("afterprint", refresh);
drawDays();
refresh();
