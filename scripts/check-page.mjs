// The browser test. Run it through check-page.sh, which provides a scratch folder and Playwright.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [binary, executablePath, shots] = process.argv.slice(2);
const MARKUP = ["</script><script>window.ran=1</script>", '<img src=x onerror="window.ran=1">', "<!--<script>", "a&amp;b"];

function explore(code, ...words) {
  const ran = spawnSync(binary, words, { encoding: "utf8" });
  assert.equal(ran.status, code, ran.stderr);
  return JSON.parse(ran.stdout);
}

const range = (n) => [...Array(n).keys()];
const pairs = (text) => text.split(" ").map((edge) => edge.split("-").map(Number));

/** Writes the page of a regression file, and gives the report of its replay. */
function replay(name, code, { edges, names, ...fields }, ...options) {
  const n = fields.start.length;
  const graph = { nodes: range(n), universe: n, edges: pairs(edges), names };
  const header = { format: "kgroup-regression", version: 1, daemon: "distributed", fairness: "weak" };
  writeFileSync(`${name}.json`, JSON.stringify({ ...header, graph, steps: [], cycle: [], ...fields }));
  return explore(code, "replay", `${name}.json`, "--html", `${name}.html`, "--json", ...options);
}

/** A whole run from a start in which each process leads itself, is in mode A and has no domain. */
function grouping(name, n, k, fields) {
  const state = (id) => ({
    tree: { leader: id, par: id, level: 0, status: "C", depth: 0, parent: null },
    colour: 0,
    mode: "A",
    reset: false,
    vars: { height: 0, initGroup: id, group: id, group_copy: id, domain: [] },
  });
  const algorithm = { name: "k-grouping", k };
  return replay(name, 0, { algorithm, claim: "legitimacy", start: range(n).map(state), ...fields }, "--repaired");
}

const context = await chromium.launchPersistentContext("profile", {
  executablePath,
  chromiumSandbox: process.getuid() !== 0,
  args: ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`),
  viewport: { width: 1280, height: 900 },
  offline: true,
});
context.setDefaultTimeout(120_000);
const page = await context.newPage();
let faults = [];
page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
page.on("pageerror", (error) => faults.push(error.message));
page.on("request", (request) => request.isNavigationRequest() || faults.push(`request for ${request.url()}`));

async function check(sentence, name, test) {
  faults = [];
  await page.goto(pathToFileURL(`${name}.html`).href);
  await test();
  assert.deepEqual(faults, []);
  console.log(`ok: ${sentence}`);
}

const text = (selector) => page.textContent(selector);
const count = (selector) => page.locator(selector).count();
const step = async () => Number(await page.inputValue("#slider"));
const seek = (target) => page.fill("#slider", String(target));
const shoot = (name) => shots && page.screenshot({ path: `${shots}/${name}.png`, fullPage: true });
const row = (name) => page.locator(`#scalars tr:has(var:text-is("${name}"):not(.copy)) td`).allTextContents();

async function press(key) {
  await page.keyboard.press(key);
  return step();
}

const four = grouping("four", 4, 1, { edges: "0-1 1-2 1-3 2-3" });
await check("the slider, keys and buttons move through steps and rounds", "four", async () => {
  const start = await text("#scalars");
  assert.deepEqual([await press("ArrowLeft"), await press("ArrowRight"), await press("End")], [0, 1, four.steps]);
  assert.equal(await press("ArrowRight"), four.steps);
  assert.match(await text("#position"), new RegExp(`round ${four.rounds} of ${four.rounds}`));
  assert.match(await text("#story"), /No process is enabled/);
  await press("PageUp");
  assert.match(await text("#position"), new RegExp(`round ${four.rounds - 1} of`));
  await seek(20);
  assert.equal(await press("ArrowLeft"), 19);
  await page.click("#first");
  assert.equal(await text("#scalars"), start);
  await page.click("#play");
  await page.waitForFunction(() => document.getElementById("slider").value > 0);
  assert.equal(await count("#cycle-mark"), 0);
});

await check("exactly the changed variables are highlighted", "four", async () => {
  const table = () => page.$$eval("#scalars td", (cells) => cells.map((td) => [td.textContent, td.matches(".changed")]));
  let before = await table();
  for (const _ of range(12)) {
    await press("ArrowRight");
    const after = await table();
    assert.deepEqual(after.map(([, lit]) => lit), after.map(([value], at) => value !== before[at][0]));
    assert.ok((await count(".node.moved")) > 0);
    before = after;
  }
});

await check("L5 shows the clause of E that failed", "four", async () => {
  await press("e");
  assert.match(await text('.move:has(.label:text-is("L5")) .clauses'), /domain for u = /);
  assert.ok((await count("#scalars .changed")) > 0 && (await count(".badge.error")) > 0);
  await shoot("shot-4");
});

const twelve = grouping("twelve", 12, 3, {
  edges: "0-1 0-4 1-2 1-5 2-3 2-6 3-7 4-5 4-8 5-9 6-7 6-10 7-11 8-9 9-10 10-11",
  daemon: "central",
});
await check("twelve nodes and thousands of steps end in the groups and a tree", "twelve", async () => {
  assert.ok(twelve.steps > 1000, `only ${twelve.steps} steps`);
  await press("End");
  assert.deepEqual([await count(".node"), await count(".edge"), await count(".arrow")], [12, 16, 11]);
  assert.equal(await count(".patch"), new Set(await row("group")).size);
  assert.equal(await count(".badge.error"), 0);
  await page.click('.node[data-process="7"]');
  assert.match(await text("#arrays-title"), /Process 7/);
  await page.check("#follow");
  await seek(await page.evaluate(() => steps.findLastIndex(({ moves }) => actions[moves[0][1]][0] === "L7:M9") + 1));
  assert.ok((await count("#arrays .changed")) > 0);
  await shoot("shot-12");
});

replay("lasso", 1, {
  algorithm: { name: "dijkstra-k-state", modulus: 2 },
  claim: "stabilization",
  edges: "0-1 0-2 1-2",
  start: [1, 0, 1],
  steps: [range(3)],
  cycle: [range(3), range(3)],
});
await check("the cycle is marked, and stepping goes round it", "lasso", async () => {
  assert.ok((await page.isVisible("#cycle-mark")) && !(await page.isVisible("#in-cycle")));
  assert.equal(await press("c"), 1);
  assert.ok(await page.isVisible("#in-cycle"));
  assert.deepEqual(await row("value"), ["0", "1", "0"]);
  assert.deepEqual([await press("End"), await press("ArrowRight")], [3, 2]);
  assert.match(await text("#verdict"), /Reproduced: stabilization/);
  await shoot("shot-cycle");
});

async function assertNothingRan() {
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.deepEqual([await count("img"), await count("script")], [0, 2]);
}

grouping("markup", 4, 1, { edges: "0-1 1-2 2-3", names: MARKUP, note: MARKUP[0] });
await check("names and notes stay text in a replay", "markup", async () => {
  assert.deepEqual(await page.locator(".node title").allTextContents(), MARKUP);
  assert.ok((await text("#remarks")).includes(MARKUP[0]));
  await assertNothingRan();
});

const links = range(3).map((p) => ({ source: MARKUP[p], target: MARKUP[p + 1] }));
writeFileSync("graph.json", JSON.stringify({ nodes: MARKUP.map((id) => ({ id })), links }));
const run = explore(0, "run", "graph.json", "--k", "1", "--html", "partition.html", "--json");
await check("a partition can be searched, hovered and zoomed, and its names stay text", "partition", async () => {
  assert.equal(await count("#groups button"), run.groups.length);
  await page.fill("#find", "onerror");
  assert.ok((await text("#members")).startsWith(MARKUP[1]));
  const place = () => page.evaluate(() => ({ x: screenX(0), y: screenY(0) }));
  const position = await place();
  await page.hover("#canvas", { position });
  assert.ok((await text("#tip")).startsWith(MARKUP[0]));
  await page.click("#zoom-out");
  assert.notDeepEqual(await place(), position);
  await assertNothingRan();
});

await context.close();
