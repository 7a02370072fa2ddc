// The web page, as its reader meets it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { SIZE, difference, file, open, orograph, picture, pose, readPng, rest, search, settings } from "./browser.js";

const HOSTILE = "</script><img src=x onerror=alert(1)><!--";
const CENTRE = [SIZE.width / 2, SIZE.height / 2];

/** Four crews of six in a row. Zoë leads two, one of whom leads her too. */
function crews() {
  const name = (node) => ({ 0: "Zoë Søren", 7: HOSTILE })[node] ?? `member ${node}`;
  const nodes = Array.from({ length: 24 }, (_, id) => ({
    id,
    label: name(id),
    crew: `crew ${Math.floor(id / 6)}`,
    [HOSTILE]: HOSTILE,
  }));
  const links = nodes.flatMap(({ id }) =>
    id % 6 === 0 ? [] : [{ source: id, target: id - (id % 6) + ((id % 6) % 5) + 1, weight: 1 }],
  );
  const leads = [
    [0, 1, 2.5],
    [0, 2, 7],
    [2, 0, 1],
    [6, 7, 1],
    [12, 13, 1],
    [18, 19, 1],
    [5, 8, 1],
    [11, 14, 1],
    [17, 20, 1],
  ];
  links.push(...leads.map(([source, target, weight]) => ({ source, target, weight })));
  return file("crews.json", JSON.stringify({ directed: true, nodes, links }));
}

const crewsPage = orograph(
  "export",
  "crews.html",
  crews(),
  ...settings({
    "nodes.color": HOSTILE,
    "page.title": HOSTILE,
    "camera.bookmarks": `${HOSTILE.replace("(1)", "")}=0.1 0 0.2 30 50 1.5`,
    "video.seconds": 6,
  }),
);
const texts = (page, selector) => page.locator(selector).allTextContents();

const VIEWS = {
  overview: {},
  "close up, with a selection": {
    "camera.focus": "bevy_ecs",
    "camera.zoom": 3,
    "labels.nodes": false,
    "selection.nodes": "World",
  },
  "nested circles from above at night, with contours": {
    "layout.method": "circles",
    "look.texture": "clusters",
    "look.contours": true,
    "look.theme": "night",
    "camera.angle": "top",
  },
  "from below, with arcs": { "camera.angle": "below", "edges.shape": "arcs" },
};
for (const [name, changes] of Object.entries(VIEWS)) {
  test(`it matches the command's picture: ${name}`, async (test) => {
    const flags = settings({ "look.legend": false, ...changes });
    const drawn = await picture(await open(test, orograph("export", "view.html", ...flags)));
    const rendered = readPng(orograph("render", "view.png", ...flags));
    const turned = readPng(orograph("render", "turned.png", ...flags, ...settings({ "camera.turn": 6 })));
    const [own, other] = [rendered, turned].map((reference) => difference(drawn, reference, 10));
    test.diagnostic(
      `${own.toFixed(2)} of 255 from the same view, and ${other.toFixed(2)} from one turned by 6 degrees`,
    );
    assert.ok(own < 4 && own < 0.5 * other);
  });
}

test("a search finds a node whatever its accents, and a click on it shows its attributes and neighbours", async (test) => {
  const page = await open(test, crewsPage);
  await search(page, "ZOE SOREN");
  await page.keyboard.press("Escape");
  assert.ok(await page.isHidden("#inspector"));
  await page.mouse.click(...CENTRE);
  assert.deepEqual(await texts(page, "#inspector h2"), ["Zoë Søren"]);
  assert.ok((await texts(page, "#inspector dd")).includes("crew 0"));
  assert.deepEqual(await texts(page, "h3:text('Edges to') + ul li"), ["member 2weight 7", "member 1weight 2.5"]);
  assert.deepEqual(await texts(page, "h3:text('Edges from') + ul li"), ["member 2weight 1"]);
  await page.click("#inspector span:text-is('member 1')");
  assert.deepEqual(await texts(page, "#inspector h2"), ["member 1"]);

  await page.fill("#query", "crew 3");
  await page.click("#hits >> text=crew: crew 3");
  assert.deepEqual(await texts(page, "#inspector > :is(h2, small)"), ["crew: crew 3", "6 nodes"]);
  await page.fill("#query", "nobody");
  assert.match(await page.textContent("#hits"), /Nothing/);
});

test("the user's text stays text, and the policy forbids requests and other scripts", async (test) => {
  const page = await open(test, crewsPage);
  await search(page, "</script><img");
  for (const selector of ["h1", "#inspector h2", "#inspector dt", "#inspector dd"])
    assert.ok((await texts(page, selector)).includes(HOSTILE), selector);
  assert.equal(await page.title(), HOSTILE);
  assert.ok((await page.textContent("#legend")).includes("</script>"));
  assert.equal(await page.locator("img").count(), 1);
  const outcomes = await page.evaluate(async () => {
    document.body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    return [
      window.ran ?? false,
      await fetch("data:,own").then(
        () => "fetched",
        () => "refused",
      ),
    ];
  });
  assert.deepEqual(outcomes, [false, "refused"]);
});

test("the mouse and the keys orbit, pan and zoom", async (test) => {
  const page = await open(test, crewsPage, { fragment: "#view=0,0,0,0,50,3" });
  const drag = async (across, down, button) => {
    await page.mouse.move(...CENTRE);
    await page.mouse.down({ button });
    await page.mouse.move(CENTRE[0] + across, CENTRE[1] + down, { steps: 2 });
    await page.mouse.up({ button });
    return pose(page);
  };
  const panned = await drag(100, 0, "right");
  assert.ok(panned.x < -0.3 && panned.turn === 0);
  const orbited = await drag(-100, 40, "left");
  assert.ok(orbited.turn > 20 && orbited.tilt > 55);
  await page.mouse.wheel(0, -400);
  await page.waitForSelector("body[data-state=moving]");
  let before = await pose(page);
  assert.ok(before.distance < 0.6 * orbited.distance);
  for (const [key, part, sign] of [
    ["ArrowRight", "x", 1],
    ["q", "turn", -1],
    ["f", "tilt", -1],
    ["-", "distance", 1],
  ]) {
    await page.keyboard.press(key);
    const now = await pose(page);
    assert.equal(Math.sign(now[part] - before[part]), sign, key);
    before = now;
  }
});

test("on a phone, a finger pans and selects, and two pinch and twist", async (test) => {
  const page = await open(test, crewsPage, {
    viewport: { width: 360, height: 700 },
    hasTouch: true,
    isMobile: true,
    fragment: "#view=0,0,0,0,50,3",
  });
  const session = await page.context().newCDPSession(page);
  const touch = async (...moments) => {
    for (const [step, points] of [...moments, []].entries()) {
      const type = step === 0 ? "touchStart" : points.length > 0 ? "touchMove" : "touchEnd";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    }
    return pose(page);
  };
  const panned = await touch([[180, 350]], [[180, 390]], [[180, 430]]);
  assert.ok(panned.z < -0.2 && Math.abs(panned.x) < 0.01);
  const pinched = await touch(
    [
      [140, 350],
      [220, 350],
    ],
    [
      [120, 335],
      [240, 365],
    ],
    [
      [100, 310],
      [260, 390],
    ],
  );
  assert.ok(pinched.distance < 0.6 * panned.distance && pinched.turn > 15);
  await search(page, "member 14");
  await page.tap("#inspector .close");
  await page.touchscreen.tap(184, 354);
  assert.deepEqual(await texts(page, "#inspector h2"), ["member 14"]);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a bookmark flies, and a link keeps the view and the selection", async (test) => {
  const page = await open(test, crewsPage);
  await page.selectOption("#bookmarks", { index: 1 });
  assert.deepEqual(await pose(page), { x: 0.1, z: 0.2, turn: 30, tilt: 50, distance: 1.5 });
  await search(page, "member 20");
  const again = await open(test, crewsPage, { fragment: await page.evaluate(() => location.hash) });
  assert.deepEqual(await texts(again, "#inspector h2"), ["member 20"]);
  assert.ok(difference(await picture(page), await picture(again), 10) < 1);
  const garbled = await open(test, crewsPage, { fragment: "#view=1,NaN,0,0,400,-1&node=length&cluster=1e9" });
  assert.ok((await garbled.isHidden("#inspector")) && (await garbled.isHidden("#failure")));
});

test("a card that opens under the pointer takes neither a tap nor half a double-click", async (test) => {
  for (const [viewport, act] of [
    [SIZE, "dblclick"],
    [{ width: 360, height: 700 }, "tap"],
  ]) {
    const page = await open(test, crewsPage, { viewport, hasTouch: true });
    await search(page, "member 14");
    await page.keyboard.press("Escape");
    // From the top, a drag moves the node exactly as far: to where the card will be.
    await page.keyboard.press("2");
    await rest(page);
    const [x, y] = act === "tap" ? [180, 560] : [650, 170];
    await page.mouse.move(viewport.width / 2, viewport.height / 2);
    await page.mouse.down();
    await page.mouse.move(x, y);
    await page.mouse.up();
    const before = await pose(page);
    await (act === "tap" ? page.touchscreen.tap(x, y) : page.mouse.dblclick(x, y));
    await page.waitForSelector("#inspector");
    assert.equal((await pose(page)).x !== before.x, act === "dblclick");
    assert.deepEqual(await texts(page, "#inspector h2"), ["member 14"]);
  }
});

test("it works in a sandboxed frame, as in a notebook", async (test) => {
  const escaped = readFileSync(crewsPage, "utf8").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const markup = `<meta charset="utf-8"><body data-state="still"><iframe sandbox="allow-scripts" width="700" height="450" srcdoc="${escaped}"></iframe>`;
  const page = await open(test, file("notebook.html", markup));
  const frame = await (await page.waitForSelector("iframe")).contentFrame();
  await rest(frame);
  await frame.fill("#query", "member 14");
  await frame.press("#query", "Enter");
  await rest(frame);
  assert.deepEqual(await texts(frame, "#inspector h2"), ["member 14"]);
  assert.ok((await frame.isHidden("#failure")) && (await frame.isHidden("#link")));
});

test("the tour shows its captions, and ends", async (test) => {
  const page = await open(test, crewsPage);
  await page.click("#tour");
  await page.waitForSelector("#caption:has-text('24 nodes')");
  await page.waitForSelector("#tour[aria-pressed=false]");
  await rest(page);
  assert.ok(await page.isHidden("#caption"));
});

test("a browser that cannot draw gets a still picture and the reason", async (test) => {
  const whole = readFileSync(crewsPage, "utf8");
  const damaged = file("damaged.html", whole.replace('id="block:levels"', 'id="lost"'));
  for (const [path, options, reason] of [
    [crewsPage, { flag: "--disable-3d-apis" }, /no WebGL 2/],
    [crewsPage, { javaScriptEnabled: false }, /allow scripts/],
    [damaged, {}, /incomplete/],
  ]) {
    const page = await open(test, path, options);
    assert.match(await page.innerText("#failure"), reason);
    assert.ok(await page.isVisible("#failure img"));
    assert.equal(await page.$eval("#failure img", (image) => image.naturalWidth), 1280);
  }
});

test("it comes back when the browser has taken the graphics device away", async (test) => {
  const page = await open(test, crewsPage);
  const before = await picture(page);
  await page.evaluate(() =>
    (window.loss = document
      .getElementById("land")
      .getContext("webgl2")
      .getExtension("WEBGL_lose_context")).loseContext(),
  );
  await page.waitForSelector("#failure");
  await page.evaluate(() => window.loss.restoreContext());
  await page.waitForSelector("body[data-state=still]");
  assert.ok(difference(before, await picture(page), 10) < 1);
});
