// Writes pages with the command in $OROGRAPH, and opens them in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const SIZE = { width: 800, height: 500 };

const folder = mkdtempSync(join(tmpdir(), "orograph-web-"));
const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];
const browsers = new Map();

after(async () => {
  for (const browser of browsers.values()) await browser.close();
  rmSync(folder, { recursive: true });
});

export function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

export function orograph(command, output, ...flags) {
  const all = [command, "-o", join(folder, output), "--size", `${SIZE.width}x${SIZE.height}`, ...flags];
  execFileSync(process.env.OROGRAPH, all, { stdio: "pipe" });
  return join(folder, output);
}

export const settings = (changes) => Object.entries(changes).flatMap(([key, value]) => ["--set", `${key}=${value}`]);

/** Opens a page. When the test ends, it must have asked for nothing and raised no error. */
export async function open(test, path, { flag = "--enable-unsafe-swiftshader", fragment = "", ...options } = {}) {
  if (!browsers.has(flag)) browsers.set(flag, await chromium.launch({ executablePath, args: [...quiet, flag] }));
  const page = await browsers.get(flag).newPage({ viewport: SIZE, ...options });
  const [address, troubles] = [pathToFileURL(path).href, []];
  page.setDefaultTimeout(120_000);
  page.on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
  page.on("pageerror", (error) => troubles.push(error.stack));
  page.on("console", (message) => /GL_INVALID|WebGL: /.test(message.text()) && troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  test.after(async () => {
    await page.close();
    assert.deepEqual(troubles, []);
  });
  await page.goto(address + fragment);
  if (options.javaScriptEnabled !== false) await rest(page);
  return page;
}

export const rest = (page) => page.waitForSelector("body:is([data-state=still], [data-state=failed])");

/** The camera that the page's address has, once it is at rest. */
export async function pose(page) {
  await rest(page);
  const view = new URLSearchParams(await page.evaluate(() => location.hash.slice(1))).get("view");
  const [x, , z, turn, tilt, distance] = view.split(",").map(Number);
  return { x, z, turn, tilt, distance };
}

export async function search(page, text) {
  await page.fill("#query", text);
  await page.keyboard.press("Enter");
  await rest(page);
}

/** The map as it shows, without the page's cards. */
export async function picture(page) {
  await page.addStyleTag({ content: ".card { display: none !important }" });
  await page.waitForTimeout(100);
  await rest(page);
  return PNG.sync.read(await page.screenshot());
}

export const readPng = (path) => PNG.sync.read(readFileSync(path));

/** The mean difference of two pictures in steps of 255, between their means over squares of some pixels. */
export function difference(one, other, side) {
  const sums = new Map();
  for (let index = 0; index < one.data.length; index++) {
    const [x, y] = [(index >> 2) % one.width, Math.floor((index >> 2) / one.width)];
    const key = (Math.floor(y / side) * one.width + Math.floor(x / side)) * 4 + (index & 3);
    if ((index & 3) < 3) sums.set(key, (sums.get(key) ?? 0) + one.data[index] - other.data[index]);
  }
  return [...sums.values()].reduce((total, sum) => total + Math.abs(sum), 0) / (3 * one.width * one.height);
}
