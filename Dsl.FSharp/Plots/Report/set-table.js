// The table of found sets. A heading sorts it, and a row chooses its set.
import { data, setColour, summary } from "./data.js";
import { choose, lengthUnit, onChoice, sets, timeUnit } from "./found-sets.js";
import { byId, clamp, element, swatch, whole } from "./page.js";
import { isMap } from "./player.js";

const fixed = (digits) => (value) => value.toFixed(digits).replace("-", "−");

/** Three digits, or all that come before the point. */
export const measure = (value) => (value >= 100 ? whole(Math.round(value)) : value.toPrecision(3));

/** Centres are given to about a hundredth of the smallest radius. */
function centreColumns() {
  const smallest = data.unitsPerLength * sets.reduce((least, set) => Math.min(least, set.radius), Infinity);
  const digits = clamp(1 - Math.floor(Math.log10(smallest)), 0, 12);
  return data.axes.slice(0, summary.dimensions).map((axis, index) => ({
    name: axis.name,
    unit: isMap ? `first, °${"EN"[index]}` : "first",
    valueOf: (set) => data.courses[set.number].firstCentre[index],
    text: fixed(digits),
  }));
}

const columns = [
  { name: "Set", valueOf: (set) => set.number },
  { name: "Kind", valueOf: (set) => set.kind },
  { name: "Inside", unit: "region", valueOf: (set) => set.parent },
  { name: "Size", unit: "trajectories", valueOf: (set) => set.size, text: whole },
  { name: "Score", valueOf: (set) => set.score, text: fixed(2) },
  { name: "Contrast", valueOf: (set) => set.contrast, text: fixed(1) },
  ...centreColumns(),
  { name: "Radius", unit: lengthUnit, valueOf: (set) => set.radius, text: measure },
  { name: "Drift", unit: `${lengthUnit}/${timeUnit}`, valueOf: (set) => set.driftSpeed, text: measure },
  { name: "Rotation", valueOf: (set) => set.polarity ?? set.sense },
  { name: "Period", unit: timeUnit, valueOf: (set) => set.rotationPeriod, text: measure },
  { name: "Growth", unit: "last/first radius", valueOf: (set) => set.growth, text: fixed(2) },
  { name: "Survival", unit: "%", valueOf: (set) => 100 * set.survival, text: fixed(0) },
];

function rowOf(set) {
  const button = element("button", { type: "button", ariaPressed: "false" }, swatch(setColour(set.number)), set.number);
  const cellOf = ({ valueOf, text = String }) => element("td", {}, valueOf(set) === null ? "–" : text(valueOf(set)));
  const row = element("tr", {}, element("td", {}, button), ...columns.slice(1).map(cellOf));
  row.addEventListener("click", () => {
    choose(row.className === "chosen" ? null : set);
    byId("view").scrollIntoView({ block: "nearest" });
  });
  return row;
}

const rows = sets.map(rowOf);

/** Sets that lack the measure come last, whichever way the others go. */
function sortBy({ valueOf }, direction) {
  function compare(one, other) {
    const [a, b] = [valueOf(one), valueOf(other)];
    if (a === null || b === null) return (a === null) - (b === null);
    return direction * ((a > b) - (a < b));
  }
  byId("sets").append(...sets.toSorted(compare).map((set) => rows[set.number]));
}

function headingOf(column) {
  const words = [element("b", {}, column.name), element("small", {}, column.unit ?? "")];
  const button = element("button", { type: "button" }, ...words);
  const heading = element("th", { scope: "col" }, button);
  button.addEventListener("click", () => {
    const rises = heading.ariaSort !== "ascending";
    for (const other of byId("headings").children) other.ariaSort = null;
    heading.ariaSort = rises ? "ascending" : "descending";
    sortBy(column, rises ? 1 : -1);
  });
  return heading;
}

/** Scrolls the table alone, so that a click in the picture does not move the page. */
function reveal(row) {
  const listing = byId("listing");
  const headingHeight = byId("headings").offsetHeight;
  const least = row.offsetTop + row.offsetHeight - listing.clientHeight;
  listing.scrollTop = clamp(listing.scrollTop, least, row.offsetTop - headingHeight);
}

function markRow(set) {
  rows.forEach((row, number) => {
    row.className = number === set?.number ? "chosen" : "";
    row.querySelector("button").ariaPressed = String(number === set?.number);
  });
  if (set) reveal(rows[set.number]);
}

export function showTable() {
  byId("headings").append(...columns.map(headingOf));
  byId("headings").firstChild.ariaSort = "ascending";
  byId("sets").append(...rows);
  onChoice(markRow);
}
