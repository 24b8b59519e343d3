// The report of `spacetime run`.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { forgetCommand, hostileId, hostileName, report, table, visit } from "./browser.js";

/** Two rings of floats that turn, one of them across the date line. */
function floats() {
  const rows = [["id", "time", "lon", "lat"]];
  for (let float = 0; float < 200; float++) {
    for (let day = 1; day <= 9; day++) {
      const [angle, radius] = [2.4 * float + 0.3 * day, Math.sqrt(float % 100)];
      rows.push([float === 0 ? hostileId : `f${float}`, `2020-01-0${day}`, 160 + 21 * Math.floor(float / 100) + radius * Math.cos(angle), radius * Math.sin(angle)]);
    }
  }
  return table(hostileName, rows);
}

before(() => {
  report("plane", "run", "double-gyre", "--grid", "60", "30", "--times", "21", "--clusters", "3", "--method", "seba");
  report("sphere", "run", floats());
  report("space", "run", "abc", "--grid", "12", "12", "12", "--times", "11", "--clusters", "3");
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

test("a script's report spells every option as the DSL does", () => {
  const options = ["--kernel", "flat", "--boundary", "absorbing", "--neighbours", "8", "--clusters", "2"];
  report("script", "run", "double-gyre", "--grid", "40", "20", "--times", "5", ...options);
  forgetCommand("script");
  return visit("script", async (page) => {
    const pipeline = await page.textContent("#command");
    assert.match(pipeline, /diffuseWith \[ WithKernel Kernel.Flat; AbsorbingBoundary; Neighbours 8; Cutoff 2.0;/);
    assert.doesNotMatch(pipeline, /\(\*/);
  });
});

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
