// The report of `spacetime find`.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { hostileId, hostileName, report, summaryOf, table, visit } from "./browser.js";

const hostileAxis = "<img src=x onerror=alert(2)>";
const days = 16;

/** In the unit square, from the largest to the smallest. Each turns by so many radians a day. */
const vortices = [
  { centre: [0.24, 0.26], radius: 0.17, turn: 0.6 },
  { centre: [0.72, 0.3], radius: 0.14, turn: -0.9 },
  { centre: [0.5, 0.76], radius: 0.11, turn: 0.4 },
];

/** Floats in rigid vortices, among others that are drawn afresh each day. `cellsOf(day, x, y)` ends a row. */
function stirred(count, spinning, cellsOf) {
  let state = 1;
  function random() {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  }
  const vortexAt = ([x, y]) => spinning.find(({ centre, radius }) => Math.hypot(x - centre[0], y - centre[1]) < radius);

  function outside() {
    const point = [random(), random()];
    return vortexAt(point) ? outside() : point;
  }

  function turned([x, y], { centre, turn }, day) {
    const distance = Math.hypot(x - centre[0], y - centre[1]);
    const angle = Math.atan2(y - centre[1], x - centre[0]) + turn * day;
    return [centre[0] + distance * Math.cos(angle), centre[1] + distance * Math.sin(angle)];
  }

  const rows = [];
  for (let float = 0; float < count; float++) {
    const start = [random(), random()];
    const vortex = vortexAt(start);
    for (let day = 0; day < days; day++) {
      const point = vortex ? turned(start, vortex, day) : outside();
      rows.push([float === 0 ? hostileId : `f${float}`, ...cellsOf(day, ...point)]);
    }
  }
  return rows;
}

before(() => {
  // The sea is 10° across, and the date line runs through its smallest eddy.
  const inSea = (day, x, y) => [`2020-01-${10 + day}`, ((355 + 10 * x) % 360) - 180, 10 + 10 * y];
  report("sea", "find", table(hostileName, [["id", "time", "lon", "lat"], ...stirred(2500, vortices, inSea)]));
  const plain = (...cells) => cells;
  report("tank", "find", table("tank.csv", [["id", "time", hostileAxis, "y"], ...stirred(2500, vortices, plain)]),
    "--coordinates", hostileAxis, "y");
  report("noise", "find", table("noise.csv", [["id", "time", "x", "y"], ...stirred(600, [], plain)]));
});

const heading = (page, name) => page.locator("#headings th", { has: page.locator(`b:text-is("${name}")`) });

async function columnOf(page, name) {
  const index = await heading(page, name).evaluate((cell) => cell.cellIndex);
  return page.locator(`#sets td:nth-child(${index + 1})`).allTextContents();
}

/** How many pixels of the picture are strongly red or blue, and the middle of the red ones. */
const colouredPixels = (page) => page.$eval("#view", (canvas) => {
  // Chromium warns when one canvas is read twice, so a copy is read.
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  const found = { red: 0, blue: 0, x: 0, y: 0 };
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    const redness = data[4 * pixel + 3] === 255 ? data[4 * pixel] - data[4 * pixel + 2] : 0;
    if (redness < -100) found.blue++;
    if (redness <= 100) continue;
    found.red++;
    found.x += pixel % canvas.width;
    found.y += Math.floor(pixel / canvas.width);
  }
  return { ...found, x: found.x / found.red, y: found.y / found.red };
});

test("the table has the planted eddies, with their units", () => visit("sea", async (page) => {
  assert.deepEqual(await columnOf(page, "Rotation"), ["cyclonic", "anticyclonic", "cyclonic"]);
  for (const [number, period] of (await columnOf(page, "Period")).entries()) {
    assert.ok(Math.abs((period * Math.abs(vortices[number].turn)) / (2 * Math.PI) - 1) < 0.05, period);
  }
  const units = { Radius: "km", Drift: "km/day", Period: "day" };
  for (const [name, unit] of Object.entries(units)) {
    assert.equal(await heading(page, name).locator("small").textContent(), unit);
  }
}));

test("a heading sorts the table, by mouse and by keyboard", () => visit("sea", async (page) => {
  // As text, the periods 10.5, 6.98 and 15.7 would sort otherwise.
  await heading(page, "Period").locator("button").click();
  assert.deepEqual(await columnOf(page, "Set"), ["1", "0", "2"]);
  await heading(page, "Period").locator("button").press("Enter");
  assert.deepEqual(await columnOf(page, "Set"), ["2", "0", "1"]);
  assert.equal(await heading(page, "Period").getAttribute("aria-sort"), "descending");
  await heading(page, "Size").locator("button").press("Space");
  assert.deepEqual(await columnOf(page, "Set"), ["2", "1", "0"]);
  assert.equal(await page.locator("[aria-sort]").count(), 1);
}));

test("a row closes in on its set, and Escape shows all again", () => visit("sea", async (page, picture) => {
  const whole = await picture();
  assert.ok((await colouredPixels(page)).blue > 1000);
  await heading(page, "Period").locator("button").click();
  await page.press("#sets tr:first-child button", "Enter");
  assert.equal(await page.textContent("#card h2"), "eddy 1");
  assert.equal(await page.getAttribute("#sets tr:first-child button", "aria-pressed"), "true");
  const radii = (await page.getAttribute("#card polyline", "points")).split(" ");
  assert.equal(new Set(radii).size, days);

  // The only anticyclone is now in the middle, and the cyclones have faded.
  const { blue, x } = await colouredPixels(page);
  const { width } = await page.locator("#view").boundingBox();
  assert.equal(blue, 0);
  assert.ok(Math.abs(x / width - 0.5) < 0.08, `${x} of ${width}`);
  await page.keyboard.press("Escape");
  assert.equal(await picture(), whole);
}));

test("a click on an eddy picks its row", () => visit("sea", async (page) => {
  const { x, y } = await colouredPixels(page);
  await page.click("#view", { position: { x, y } });
  assert.deepEqual(await page.locator("#sets .chosen td:first-child").allTextContents(), ["1"]);
  await page.click("#all");
  assert.equal(await page.locator("#sets .chosen").count(), 0);
}));

test("the slider moves the picture of found sets", () => visit("sea", async (page, picture) => {
  const first = await picture();
  await page.press("#time", "End");
  assert.notEqual(await picture(), first);
  assert.equal(await page.textContent("#clock"), "2020-01-25");
}));

test("found sets fit a narrow screen", () => visit("sea", async (page) => {
  await page.press("#sets tr:first-child button", "Enter");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
}, { width: 360, height: 700 }));

test("with no sets the picture is grey, and the page gives the reason", () => visit("noise", async (page) => {
  assert.equal(await page.textContent("h1"), "No coherent sets in noise.csv");
  assert.equal(await page.locator("#absence").innerText(), summaryOf("noise").absence.explanation);
  assert.ok(await page.isVisible("#absence"));
  assert.ok(await page.isHidden("#found"));
  await page.click("#view");
  const { red, blue } = await colouredPixels(page);
  assert.equal(red + blue, 0);
}));

test("a hostile id and file name stay text among found sets", () => visit("sea", async (page) => {
  await page.fill("#find", "</script>");
  assert.ok((await page.textContent("#picked")).startsWith(hostileId));
  assert.equal(await page.textContent("h1"), `3 eddies in ${hostileName}`);
  assert.match(await page.textContent("#command"), /^spacetime find '.*<b>floats&amp;\.csv'$/);
  assert.equal(await page.locator("img, h1 b, pre b").count(), 0);
}));

test("a hostile name of a coordinate stays text in the table", () => visit("tank", async (page) => {
  assert.ok((await page.locator("#headings b").allTextContents()).includes(hostileAxis));
  assert.equal(await page.locator("img").count(), 0);
}));
