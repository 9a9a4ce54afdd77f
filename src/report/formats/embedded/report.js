// Shows the report that the page carries. The address's fragment holds what is chosen, as in
// #finding-2/7, so a link can point at one step. Users' text only ever becomes text nodes.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const report = data.report;

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.flat().filter(child => child || child === 0));
  return node;
}

function button(className, action, ...children) {
  const node = element("button", className, ...children);
  node.addEventListener("click", action);
  return node;
}

const badge = (verdict, word) => element("span", `badge ${verdict}`, word || verdict);
const shortPath = file => Object.hasOwn(data.short_paths, file) ? data.short_paths[file] : file;
const placeName = place =>
  place.file ? `${shortPath(place.file)}:${place.line}` : place.function || "";
const counted = (count, one, many) => `${count} ${count === 1 ? one : many}`;
const entryName = entry =>
  (entry.module || entry.name) + (entry.program ? ` (${entry.program})` : "");

const describeCoverage = ({examined, functions}) =>
  `${examined} of ${counted(functions, "function", "functions")} examined`;
const withoutConditions = ({assumptions, conditions}) =>
  assumptions.filter(text => !conditions.includes(text));
const verdictBadge = ({verdict, conditions}) => verdict === "safe" && conditions.length
  ? badge("conditional", `safe on ${counted(conditions.length, "condition", "conditions")}`)
  : badge(verdict);

// Sentences mark source text with backquotes.
const sentence = text => text.split("`").map((part, i) => i % 2 ? element("code", "", part) : part);

// Findings and entries are both subjects: a heading, and steps that each have a place and a picture.
const findings = report.findings.map((finding, index) => ({
  id: `finding-${index + 1}`, finding, kinds: [finding.kind], place: finding,
  verdict: finding.confirmed ? "unsafe" : "unknown", steps: finding.trace, stepsTitle: "Trace",
  words: [finding.kind, finding.message, finding.function, finding.file, ...finding.reached_from],
}));
const entries = report.entries.map((entry, index) => {
  const own = findings.filter(item => item.finding.reached_from.includes(entryName(entry)));
  return {
    id: `entry-${index + 1}`, entry, own, kinds: own.map(item => item.finding.kind), place: entry,
    verdict: entry.verdict, steps: [...entry.invariants || [], ...entry.plots || []],
    stepsTitle: entry.plots ? "Loop invariants and plots" : "Loop invariants",
    words: [entryName(entry), entry.file, entry.reason || ""],
  };
});
const called = entries.filter(item => !item.entry.judged_by_callers);
const internal = entries.filter(item => item.entry.judged_by_callers);
const subjects = [...findings, ...called, ...internal];
const chosen = {subject: null, step: 0, file: null};

function pane(className, title, bodyClass) {
  const name = document.createTextNode(title), note = element("span", "");
  const body = element("div", bodyClass);
  const node = element("section", `pane ${className}`, element("h3", "", name, note), body);
  return {name, note, body, node};
}

const about = element("div", "about");
const sourcePane = pane("", "Source", "source");
const stepPane = pane("middle", "", "steps");
const heapPane = pane("wide", "Heap", "heap");

function buildHeader() {
  const count = verdict => called.filter(item => item.verdict === verdict).length;
  const confirmed = report.findings.filter(finding => finding.confirmed).length;
  return element("header", "", element("h1", "", "memprove"), verdictBadge(report),
    element("span", "", `${counted(confirmed, "confirmed finding", "confirmed findings")}; ` +
      `${counted(called.length, "entry", "entries")}: ${count("safe")} proved, ` +
      `${count("unsafe")} faulty, ${count("unknown")} undecided`),
    report.coverage.functions > 0 && element("span", "", describeCoverage(report.coverage)),
    report.public_headers.length > 0 &&
      element("span", "faint", `public headers: ${report.public_headers.join(", ")}`),
    element("span", "faint", `checks: ${report.checks.join(", ")}`));
}

function buildRow(subject) {
  const {finding, entry} = subject;
  const label = finding ? [badge(subject.verdict, finding.kind), " ", finding.function]
    : [verdictBadge(entry), " ", entryName(entry)];
  const remarks = finding ? [!finding.confirmed && "unconfirmed",
    finding.follows && "same cause",
    finding.confirmed && finding.rank !== "ordinary" && finding.needs,
    finding.status !== "new" && finding.status].filter(Boolean) : [];
  subject.row = button(finding?.follows ? "row follower" : "row", () => choose(subject), label,
    element("span", "place", [placeName(subject.place), ...remarks].join(", ")));
  return subject.row;
}

function menu(id, title, values) {
  const node = element("select", "", new Option(title, ""), values.map(v => new Option(v, v)));
  node.id = id;
  node.setAttribute("aria-label", title);
  return node;
}

function buildNavigation() {
  const search = Object.assign(element("input", ""),
    {id: "search", type: "search", placeholder: "Filter (press /)"});
  const verdict = menu("verdict", "any verdict", ["safe", "unsafe", "unknown"]);
  const kind = menu("kind", "any kind", [...new Set(report.findings.map(f => f.kind))].sort());
  const filters = element("div", "filters", search, verdict, kind);
  const notes = [report.conditions, withoutConditions(report),
    report.coverage.not_examined.map(name => `\`${name}\``),
    report.skipped.map(file => `${file.file}: ${file.reason}`)]
    .map(texts => texts.map(text => element("p", "assumption", sentence(text))));
  filters.addEventListener("input", () => {
    const matches = text => text.toLowerCase().includes(search.value.toLowerCase());
    for (const subject of subjects)
      subject.row.hidden = !subject.words.some(matches) ||
        (verdict.value && subject.verdict !== verdict.value) ||
        (kind.value && !subject.kinds.includes(kind.value));
    for (const note of notes.flat())
      note.hidden = !matches(note.textContent);
  });
  const group = (title, rows) => rows.length ? [element("h3", "", title), ...rows] : [];
  return element("nav", "", filters, group("Findings", findings.map(buildRow)),
    group("Entries", called.map(buildRow)),
    group("Not public, judged by their callers", internal.map(buildRow)),
    group("A proof holds only if", notes[0]),
    group("Assumptions", notes[1]), group("Functions not reached", notes[2]),
    group("Skipped files", notes[3]));
}

function describeStack(title, frames) {
  return frames.length > 0 && element("p", "", element("span", "faint", title),
    frames.flatMap((frame, i) => [i ? " \u2190 " : " ",
      button("link", () => showSource(frame), `${frame.function} (${placeName(frame)})`)]));
}

const remark = (title, ...parts) =>
  element("p", "", element("span", "faint", `${title} `), ...parts);

const describeContract = ({contract}, name) =>
  contract && remark(`contract of ${name}`, element("code", "", contract.join("; ")));

function describeFinding({finding, verdict}) {
  return [
    element("h2", "", badge(verdict, finding.kind), " ", sentence(finding.message)),
    !finding.confirmed && element("p", "", "Unconfirmed: no exact execution was found for it."),
    finding.confirmed && remark("rank", finding.needs),
    describeStack(`CWE-${finding.cwe} in`, finding.stack),
    describeStack("allocated in", finding.allocated),
    describeStack("freed in", finding.freed),
    finding.reached_from.length > 1 &&
      remark("reached from", finding.reached_from.join(", ")),
    describeContract(finding, finding.entry),
    finding.inputs.length > 0 && remark("inputs", element("code", "", finding.inputs.join("; "))),
    finding.reproducer && remark("reproducer", element("code", "", finding.reproducer)),
    finding.reproducer_caveat && remark("it may not fail:", sentence(finding.reproducer_caveat)),
  ];
}

function describeEntry({entry, own}) {
  return [
    element("h2", "", verdictBadge(entry), " ", entryName(entry)),
    entry.verdict === "safe" && element("p", "", "No execution fails a check. " + (entry.invariants
      ? "After a loop's first rounds, which are followed exactly, the heap fits one of its cases."
      : entry.object_invariants ? "" : "The proof needs no loop invariant.")),
    describeContract(entry, entry.name),
    ...(entry.object_invariants || []).map(text => remark("between calls,", sentence(text))),
    entry.reason && element("p", "", sentence(entry.reason)),
    ...own.map(item => element("p", "", button("link", () => choose(item),
      `${item.finding.kind} at ${placeName(item.finding)}`))),
    ...entry.conditions.map(text => element("p", "condition",
      entry.verdict === "safe" ? "Safe only if " : "A proof holds only if ", sentence(text))),
    ...withoutConditions(entry).map(text => remark("assumes", sentence(text))),
    entry.coverage.functions > 0 && remark("coverage", describeCoverage(entry.coverage),
      entry.coverage.not_examined.length > 0 &&
        `; not reached: ${entry.coverage.not_examined.join(", ")}`),
  ];
}

function reveal(node, container) {
  const top = node.offsetTop - container.scrollTop;
  if (top < node.offsetHeight || top > container.clientHeight - 2 * node.offsetHeight)
    container.scrollTop = node.offsetTop - container.clientHeight / 2;
}

function revealWhole(node, container) {
  const overhang =
    node.offsetTop + node.offsetHeight - container.scrollTop - container.clientHeight;
  container.scrollTop += Math.max(0, overhang);
}

function loadSource(file) {
  const visited = new Set(chosen.subject.steps.filter(s => s.file === file).map(s => s.line));
  const lines = Object.hasOwn(data.sources, file) ? data.sources[file] : {};
  const rows = Object.entries(lines).map(([number, text]) => {
    const row = element("div", visited.has(Number(number)) ? "visited" : "",
      element("span", "number", number), text);
    row.dataset.line = number;
    return row;
  });
  sourcePane.body.replaceChildren(...rows.length ? rows
    : [element("p", "assumption faint", "The source of this place could not be read.")]);
  chosen.file = file;
}

function showSource(place) {
  if (chosen.file !== place.file)
    loadSource(place.file);
  sourcePane.note.textContent = placeName(place);
  sourcePane.body.querySelector(".remark")?.remove();
  sourcePane.body.querySelector(".current")?.classList.remove("current", "fault");
  const row = sourcePane.body.querySelector(`[data-line="${Number(place.line)}"]`);
  if (!row)
    return;
  row.classList.add("current");
  row.classList.toggle("fault", place.kind === "fault");
  if (chosen.subject.finding && place.text && place.kind !== "fault")
    row.after(element("p", "remark", sentence(place.text)));
  reveal(row, sourcePane.body);
  revealWhole(sourcePane.body.querySelector(".remark") || row, sourcePane.body);
}

// A drawing shrinks to fit its pane, but not so far that it cannot be read.
function fitDrawing() {
  const drawing = heapPane.body.querySelector("svg");
  if (!drawing)
    return;
  const {width, height} = drawing.viewBox.baseVal;
  const scale = Math.max(0.8, Math.min(1.4, (heapPane.body.clientWidth - 26) / width,
    (heapPane.body.clientHeight - 18) / height));
  drawing.setAttribute("width", width * scale);
  drawing.setAttribute("height", height * scale);
}

function showHeap(step) {
  const drawing = data.is_laid_out && data.drawings[step?.drawing];
  heapPane.note.textContent = drawing && chosen.subject.finding ? "after this step" : "";
  heapPane.body.replaceChildren(drawing
    ? new DOMParser().parseFromString(drawing, "image/svg+xml").documentElement
    : element("p", "faint", data.is_laid_out ? "There is no picture here."
      : "Pictures need Graphviz. Install it, so that dot is on the PATH, and run memprove again."));
  fitDrawing();
}

function showStep(index) {
  const {steps, id, place} = chosen.subject;
  chosen.step = Math.max(0, Math.min(index, steps.length - 1));
  const row = stepPane.body.children[chosen.step];
  stepPane.body.querySelector("[aria-current]")?.removeAttribute("aria-current");
  stepPane.note.textContent =
    row ? `${chosen.step + 1} of ${steps.length}; \u2190 \u2192 step, J K next and previous item` : "none";
  if (row) {
    row.setAttribute("aria-current", "true");
    reveal(row, stepPane.body);
  }
  showSource(steps[chosen.step] || place);
  showHeap(steps[chosen.step]);
  history.replaceState(null, "", `#${id}/${chosen.step + 1}`);
}

function buildStep(step, index) {
  const text = element("span", step.kind === "fault" ? "fault" : "", sentence(step.text));
  text.style.paddingLeft = `${Math.min(step.depth || 0, 8)}em`;
  return button("row", () => showStep(index), element("span", "place", step.line), text);
}

// A finding opens at its fault, and a proof at its first invariant.
function choose(subject, step = subject.finding ? Infinity : 0) {
  chosen.subject?.row.removeAttribute("aria-current");
  Object.assign(chosen, {subject, file: null});
  subject.row.setAttribute("aria-current", "true");
  subject.row.scrollIntoView({block: "nearest"});
  const parts = subject.finding ? describeFinding(subject) : describeEntry(subject);
  about.replaceChildren(...parts.filter(Boolean));
  stepPane.name.textContent = subject.stepsTitle;
  stepPane.body.replaceChildren();
  subject.steps.forEach((item, index) => stepPane.body.append(buildStep(item, index)));
  showStep(step);
}

function chooseNeighbour(distance) {
  const shown = subjects.filter(subject => !subject.row.hidden);
  const next = shown[shown.indexOf(chosen.subject) + distance];
  if (next)
    choose(next);
}

function followAddress() {
  const [id, step] = location.hash.slice(1).split("/");
  const subject = subjects.find(item => item.id === id) || subjects[0];
  if (subject)
    choose(subject, Number(step) > 0 ? Math.floor(step) - 1 : undefined);
}

const keys = new Map([
  ["ArrowRight", () => showStep(chosen.step + 1)], ["ArrowDown", () => showStep(chosen.step + 1)],
  ["ArrowLeft", () => showStep(chosen.step - 1)], ["ArrowUp", () => showStep(chosen.step - 1)],
  ["Home", () => showStep(0)], ["End", () => showStep(Infinity)],
  ["j", () => chooseNeighbour(1)], ["k", () => chooseNeighbour(-1)],
  ["/", () => document.getElementById("search").focus()],
]);

document.addEventListener("keydown", event => {
  if (event.target.closest?.(".filters")) {
    if (event.key === "Escape" || event.key === "Enter")
      event.target.blur();
  } else if (chosen.subject && keys.has(event.key) &&
             !(event.ctrlKey || event.altKey || event.metaKey)) {
    event.preventDefault();
    keys.get(event.key)();
  }
});
window.addEventListener("hashchange", followAddress);
window.addEventListener("resize", fitDrawing);

document.body.append(buildHeader(), buildNavigation(),
  element("main", "", about, sourcePane.node, stepPane.node, heapPane.node));
followAddress();
