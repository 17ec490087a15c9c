// The slider, the buttons and the keys.

const slider = byId("slider");
const LAST = steps.length;
const stepsWhere = (test) => steps.flatMap((step, index) => (test(step, index) ? index + 1 : []));
const roundEnds = stepsWhere((step, index) => step.round !== steps[index + 1]?.round);
const errorSteps = stepsWhere((step) => step.moves.some(([, action]) => actions[action][0] === look.alarm?.[0]));
let selected = 0;
let timer = null;

function show(target) {
  tape.seek(Math.min(LAST, Math.max(0, target)));
  const { at, moves } = tape;
  const writers = moves.filter(([, , changes]) => changes.some(([[name, u]]) => u !== null || name === look.index));
  if (byId("follow").checked && writers.length && !writers.some(([p]) => p === selected)) selected = writers[0][0];
  const position = `Step ${at} of ${LAST}` + (at ? `, round ${steps[at - 1].round} of ${steps.at(-1).round}` : "");
  byId("position").textContent = position;
  slider.value = at;
  slider.setAttribute("aria-valuetext", position);
  byId("in-cycle").hidden = cycleFrom === null || at < cycleFrom;
  drawGraph(selected);
  tellStep();
  fillScalars(selected);
  if (hasArrays) fillArrays(selected);
}

/** The step after this one; at the end of a cycle, its first. */
const following = () => (tape.at === LAST && cycleFrom !== null ? cycleFrom + 1 : tape.at + 1);

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  if (timer !== null) return pause();
  if (following() > LAST) show(0);
  timer = setInterval(() => (following() > LAST ? pause() : show(following())), 450);
  byId("play").textContent = "Pause";
}

const jump = (target) => () => {
  pause();
  show(target() ?? tape.at);
};

/** For each button, its key and its command. */
const COMMANDS = {
  first: ["Home", jump(() => 0)],
  "round-back": ["PageUp", jump(() => roundEnds.findLast((end) => end < tape.at) ?? 0)],
  back: ["ArrowLeft", jump(() => tape.at - 1)],
  play: [" ", play],
  forward: ["ArrowRight", jump(following)],
  "round-forward": ["PageDown", jump(() => roundEnds.find((end) => end > tape.at))],
  last: ["End", jump(() => LAST)],
  "to-error": ["e", jump(() => errorSteps.find((step) => step > tape.at) ?? errorSteps[0])],
  "to-cycle": ["c", jump(() => cycleFrom)],
};

for (const [id, [, command]] of Object.entries(COMMANDS)) Object.assign(byId(id), { onclick: command, disabled: !LAST });
document.onkeydown = (event) => {
  const pressed = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const command = Object.values(COMMANDS).find(([name]) => name === pressed)?.[1];
  const ownsKey = event.target.matches(pressed === " " ? "button, select, #follow" : "select");
  if (!command || ownsKey || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  command();
};
document.onclick = (event) => {
  const picked = event.target.closest("[data-process]");
  if (!picked) return;
  selected = Number(picked.dataset.process);
  byId("follow").checked = false;
  show(tape.at);
};
slider.oninput = jump(() => slider.valueAsNumber);
byId("partition").onchange = byId("follow").onchange = () => show(tape.at);

function drawMarks() {
  const percent = (step) => (100 * step) / LAST;
  const mark = (kind, step, title) => html("span", { class: kind, style: `left: ${percent(step)}%`, title });
  const marks = roundEnds.length > 150 ? [] : roundEnds.map((end) => mark("tick", end, `round ${steps[end - 1].round} ends`));
  if (cycleFrom !== null) {
    marks.unshift(html("span", { id: "cycle-mark", style: `left: ${percent(cycleFrom)}%`, title: "the cycle" }, "↻ cycle"));
  }
  marks.push(...errorSteps.slice(0, 1000).map((step) => mark("alarm", step, `${look.alarm[0]} in step ${step}`)));
  byId("marks").append(...marks);
}

Object.assign(slider, { max: LAST, disabled: !LAST });
byId("to-error").hidden = !errorSteps.length;
byId("marks-legend").append("Under the slider, a grey tick marks the end of a round.");
if (errorSteps.length) {
  const [label, words] = look.alarm;
  byId("to-error").textContent = `Next ${label}`;
  byId("marks-legend").append(` A red mark is a step with the action ${label}: ${words}. “Next ${label}” (key E) goes to the next.`);
}
if (look.key) byId("keys").append(` ${look.key}`);
byId("to-cycle").hidden = cycleFrom === null;
drawMarks();
window.onhashchange = jump(() => Number(location.hash.match(/^#(\d+)$/)?.[1] ?? 0));
window.onhashchange();
