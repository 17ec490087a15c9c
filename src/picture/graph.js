// The network: groups as patches, the tree as arrows, and the waves' colours as badges.

const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(byId("graph").namespaceURI, tag), attributes, children);

const RADIUS = 17;
const GROWTH = Math.max(1, Math.sqrt(ids.length / 12));
const [WIDTH, HEIGHT] = ids.length > 6 ? [680 * GROWTH, 460 * GROWTH] : [540, 310];
/** Five steps of viridis, so that lightness alone tells them apart. */
const WAVES = ["#fde725", "#5ec962", "#1f7f7b", "#3b528b", "#440154"];
const POINTER = data.algorithm === "hsu-huang" ? "value" : "parent";

const points = (() => {
  const { x, y, scale } = frame(WIDTH - 190, HEIGHT - 140);
  const fitting = Math.min(scale, 1.6);
  return places.map((place) => [(place[0] - x) * fitting + WIDTH / 2, (place[1] - y) * fitting + HEIGHT / 2]);
})();

/** For each process, the direction in which its captions keep clear of its edges. */
const clearSides = points.map(([x, y], p) => {
  const others = edges.filter((ends) => ends.includes(p)).map(([a, b]) => points[a + b - p]);
  const angles = others.map(([x2, y2]) => Math.atan2(y2 - y, x2 - x));
  const crowding = (side) => Math.max(0.4, ...angles.map((angle) => Math.cos(angle - side)));
  const sides = [90, 270, 45, 135, 0, 180].map((degrees) => (degrees * Math.PI) / 180);
  const best = sides.reduce((a, b) => (crowding(b) < crowding(a) ? b : a));
  return [Math.cos(best), Math.sin(best)];
});

// The groups of the last configuration come first, so that they share as few hues as possible.
const hueOrder = [...new Set([...tape.values.map((values) => values.get("group")), ...ids.map(String)])];
const hue = (group) => PALETTE[(hueOrder.includes(group) ? hueOrder.indexOf(group) : group) % PALETTE.length];

function line(p, q, attributes, gap = 0) {
  const [[x1, y1], [x2, y2]] = [points[p], points[q]];
  const part = 1 - gap / Math.hypot(x2 - x1, y2 - y1);
  return svg("line", { x1, y1, x2: x1 + (x2 - x1) * part, y2: y1 + (y2 - y1) * part, ...attributes });
}

function patches(groups) {
  return [...new Set(groups)].map((group) => {
    const discs = points.filter((_, p) => groups[p] === group).map(([cx, cy]) => svg("circle", { cx, cy, r: 28 }));
    const links = edges.filter((ends) => ends.every((p) => groups[p] === group)).map(([p, q]) => line(p, q, {}));
    return svg("g", { class: "patch", color: hue(group) }, ...discs, ...links);
  });
}

function badge(x, y, text, attributes) {
  return svg("g", { transform: `translate(${x} ${y})`, ...attributes }, svg("circle", { r: 8.5 }), svg("text", {}, text));
}

function node(p, group, selected) {
  const [values, [action, errors]] = [tape.values[p], tape.outlooks[p]];
  const move = tape.moves.find(([mover]) => mover === p);
  const classes = ["node", move && "moved", action !== null && "enabled", selected && "selected"];
  const parts = [svg("circle", { r: RADIUS }), svg("text", { class: "id" }, ids[p])];
  if (values.has("colour")) {
    const colour = values.get("colour");
    parts.push(badge(16, -14, colour, { class: `badge ${colour < 2 ? "light" : "dark"}`, fill: WAVES[colour] }));
  }
  if (errors.length) parts.push(badge(-16, -14, "E", { class: "badge dark error" }));
  const name = data.names?.[p];
  const captions = [
    name?.length > 18 ? `${name.slice(0, 17)}…` : name,
    has("value") && `value ${values.get("value")}`,
    has("group") && `group ${group}`,
    !has("mode") && has("leader") && `leader ${values.get("leader")}`,
    [values.get("mode") === "P" && "mode P", values.get("reset") === "true" && "reset"].filter(Boolean).join(", "),
  ];
  const rows = captions.filter(Boolean).map((text) => ["caption", text]);
  if (move) rows.unshift(["action", actions[move[1]][0]]);
  const [dx, dy] = clearSides[p];
  const top = 35 * dy + 6.5 * (rows.length - 1) * (Math.round(dy) - 1);
  const style = `text-anchor: ${["end", "middle", "start"][Math.round(dx) + 1]}`;
  parts.push(...rows.map(([kind, text], row) => svg("text", { class: kind, x: 31 * dx, y: top + 13 * row, style }, text)));
  const attributes = { class: classes.filter(Boolean).join(" "), transform: `translate(${points[p]})`, "data-process": p };
  return svg("g", attributes, svg("title", {}, name ?? `process ${ids[p]}`), ...parts);
}

function drawGraph(selected) {
  const groups = tape.values.map((values) => values.get(byId("partition").value));
  const arrows = tape.values.flatMap((values, p) => {
    const q = ids.indexOf(Number(values.get(POINTER)));
    return q < 0 || q === p ? [] : [line(p, q, { class: "arrow" }, RADIUS + 9)];
  });
  const head = { id: "head", viewBox: "0 0 10 10", refX: 3, refY: 5, markerWidth: 5, markerHeight: 5, orient: "auto" };
  byId("graph").replaceChildren(
    svg("marker", head, svg("path", { d: "M0 0 10 5 0 10z" })),
    ...(has("group") ? patches(groups) : []),
    ...edges.map(([p, q]) => line(p, q, { class: "edge" })),
    ...arrows,
    ...points.map((_, p) => node(p, groups[p], has("group") && p === selected)),
  );
}

function drawLegend() {
  const entry = (sample, text) => html("span", { class: "row" }, sample, text);
  const ring = (kind) => html("span", { class: `swatch ${kind}` });
  const chip = (text, background, color) => html("span", { class: "chip", style: `background: ${background}; color: ${color}` }, text);
  const waves = WAVES.map((fill, colour) => chip(colour, fill, colour < 2 ? "var(--ink)" : "#fff"));
  const entries = [
    entry(ring("moved"), "just moved"),
    entry(ring("enabled"), "enabled"),
    has(POINTER) && entry(html("b", {}, "→"), POINTER === "parent" ? "parent in the tree" : "pointer"),
    has("colour") && entry(html("span", {}, ...waves), "colour"),
    has("group") && entry(chip("E", "var(--bad)", "#fff"), "E finds an error"),
  ];
  byId("legend").append(...entries.filter(Boolean));
}

byId("graph").setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
byId("partition-choice").hidden = !has("group");
// Init and Merge alone work on the copy; only the whole algorithm is judged on the output.
byId("partition").value = data.algorithm === "k-grouping" ? "group" : "group_copy";
drawLegend();
