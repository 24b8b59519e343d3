// Opens reports from the published command in headless Chromium. CHROMIUM names the browser if it is not on the path.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const command = fileURLToPath(new URL("../../artifacts/spacetime/spacetime.dll", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "report test "));
const hostileId = "</script><img src=x onerror=alert(1)><!--";
const hostileName = "<b>floats&amp;.csv";
const reports = {};
let browser;

function report(name, ...words) {
  execFileSync("dotnet", [command, "run", ...words, "--out", join(scratch, name)], { stdio: "pipe" });
  reports[name] = pathToFileURL(join(scratch, name, "report.html")).href;
}

/** Two rings of floats that turn, one of them across the date line. */
function floats() {
  const rows = ["id,time,lon,lat"];
  for (let float = 0; float < 200; float++) {
    for (let day = 1; day <= 9; day++) {
      const [angle, radius] = [2.4 * float + 0.3 * day, Math.sqrt(float % 100)];
      rows.push([float === 0 ? hostileId : `f${float}`, `2020-01-0${day}`, 160 + 21 * Math.floor(float / 100) + radius * Math.cos(angle), radius * Math.sin(angle)].join());
    }
  }
  writeFileSync(join(scratch, hostileName), rows.join("\n"));
  return join(scratch, hostileName);
}

/** Runs steps on a report, and fails on any console message, error, dialog or request. */
async function visit(name, steps, viewport = { width: 1200, height: 900 }) {
  const page = await browser.newPage({ viewport });
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === reports[name] || faults.push(request.url()));
  await page.goto(reports[name]);
  await steps(page, () => page.$eval("#view", (canvas) => canvas.toDataURL()));
  await page.close();
  assert.deepEqual(faults, []);
}

before(async () => {
  report("plane", "double-gyre", "--grid", "60", "30", "--times", "21", "--clusters", "3", "--method", "seba");
  report("sphere", floats());
  report("space", "abc", "--grid", "12", "12", "12", "--times", "11", "--clusters", "3");
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

for (const name of ["plane", "sphere", "space"]) {
  test(`the slider moves the points of a ${name}, by keyboard`, () => visit(name, async (page, picture) => {
    const [first, clock] = [await picture(), await page.textContent("#clock")];
    await page.press("#time", "End");
    assert.notEqual(await picture(), first);
    assert.notEqual(await page.textContent("#clock"), clock);
    await page.press("#time", "Home");
    assert.equal(await picture(), first);
  }));

  test(`a ${name} fits a narrow screen`, () => visit(name, async (page) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }, { width: 360, height: 700 }));
}

test("play advances the time until it is paused", () => visit("plane", async (page) => {
  await page.press("#play", "Enter");
  await page.waitForFunction(() => Number(document.getElementById("time").value) > 1, null, { polling: 50 });
  await page.press("#play", "Enter");
  assert.equal(await page.textContent("#play"), "Play");
}));

test("sets, memberships and eigenfunctions each have their own picture", () => visit("plane", async (page, picture) => {
  const pictures = new Set();
  for (const label of ["sets", "firmness", "membership of set 1", "eigenfunction Ξ₂"]) {
    await page.selectOption("#field", { label });
    pictures.add(await picture());
  }
  assert.equal(pictures.size, 4);
}));

test("hovering shows the id of the trajectory there", () => visit("plane", async (page) => {
  const { width, height } = await page.locator("#view").boundingBox();
  await page.hover("#view", { position: { x: width / 2 + 24, y: height / 2 - 21 } });
  // Ids count seeds along y first, so the middle of the domain has the middle ids.
  assert.match(await page.textContent("#tip"), /^(88[45]|91[45]): /);
}));

test("the arrow keys turn a three-dimensional view", () => visit("space", async (page, picture) => {
  const first = await picture();
  await page.press("#view", "ArrowLeft");
  assert.notEqual(await picture(), first);
}));

test("a map shows its coasts on both sides of the date line", () => visit("sphere", async (page) => {
  for (const box of await page.locator("#key input").all()) await box.uncheck();
  // With the sets hidden, all that is drawn well inside the frame is coast. The map runs from 148°E to 167°W.
  const inked = await page.$eval("#view", (canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 30, width, height - 100);
    const shareAcross = (byte) => (Math.floor(byte / 4) % width) / width;
    const hasInk = (from, to) => data.some((value, i) => value > 0 && shareAcross(i) > from && shareAcross(i) < to);
    return { solomonIslands: hasInk(0.15, 0.4), phoenixIslands: hasInk(0.8, 0.9) };
  });
  assert.deepEqual(inked, { solomonIslands: true, phoenixIslands: true });
}));

test("a hostile id and file name stay text", () => visit("sphere", async (page) => {
  await page.fill("#find", "</script>");
  assert.ok((await page.textContent("#picked")).startsWith(hostileId));
  assert.equal(await page.textContent("h1"), `2 coherent sets in ${hostileName}`);
  assert.equal(await page.locator("img, h1 b, pre b").count(), 0);
}));
