// Everything from the text is put on the page as a text node, never as markup.
"use strict";

const DOUBT = 0.8;
const MOST_SHOWN = 100;
const COLUMNS = ["ID", "Word", "Lemma", "UPOS", "XPOS", "Features", "Head", "Relation"];
// The field of MISC that says how sure each column is.
const CONFIDENCES = { UPOS: "PosConf", XPOS: "PosConf", Head: "HeadConf" };
const LEVEL = 24, LEAST_WIDTH = 60;

const byId = id => document.getElementById(id);
let models = {};
let latest = 0;

function element(name, attributes = {}, ...children) {
  const isSvg = ["svg", "path", "text"].includes(name);
  const made = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", name) : document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function readSentence(block) {
  const lines = block.split("\n");
  const text = lines.find(line => line.startsWith("# text = ")).slice("# text = ".length);
  const words = lines.filter(line => /^\d+\t/.test(line)).map(line => {
    const cells = line.split("\t").map((cell, i) => (cell === "_" && i !== 1 ? "" : cell));
    const fields = cells[9].split("|").map(field => field.split(/=(.*)/s, 2));
    return { ...Object.fromEntries(COLUMNS.map((name, i) => [name, cells[i]])), misc: new Map(fields) };
  });
  return { text, words };
}

function isDoubtful(word, field) {
  return Number(word.misc.get(field)) < DOUBT;
}

function cell(name, text, word, field) {
  if (!text || !isDoubtful(word, field)) return element(name, {}, element("bdi", {}, text));
  const title = `In doubt: ${Math.round(100 * word.misc.get(field))}% sure`;
  return element(name, { class: "doubtful", title }, element("bdi", {}, text));
}

function table(words) {
  // The features come last, since they are wide.
  const order = [...COLUMNS.filter(name => name !== "Features"), "Features"];
  const shown = order.filter(name => words.some(word => word[name]));
  const head = element("tr", {}, ...shown.map(name => element("th", { scope: "col" }, name)));
  const rows = words.map(word => element("tr", {}, ...shown.map(name => cell("td", word[name], word, CONFIDENCES[name]))));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

function glosses(words) {
  const line = (word, name) => (word.misc.get(name) ?? "").replaceAll("%7C", "|");
  const columns = words.map(word =>
    element("div", {}, cell("span", word.Word, word), cell("span", line(word, "MSeg"), word), cell("span", line(word, "MGloss"), word, "GlossConf")));
  return element("div", { class: "glossed", role: "group", "aria-label": "Morphemes and glosses" }, ...columns);
}

// Each arc is drawn one level above the highest that it spans.
function arcsOf(words) {
  const arcs = words.map((word, to) => ({ word, to, from: word.Head - 1 })).filter(arc => arc.from >= 0);
  const span = arc => [Math.min(arc.from, arc.to), Math.max(arc.from, arc.to)];
  const heights = words.map(() => 0);
  arcs.sort((a, b) => Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  for (const arc of arcs) {
    arc.level = 1 + Math.max(...heights.slice(...span(arc)));
    heights.fill(arc.level, ...span(arc));
  }
  const root = words.findIndex(word => word.Head === "0");
  return [...arcs, { word: words[root], to: root, from: root, level: 1 + Math.max(...heights) }];
}

function tree(words, isRightToLeft) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = "16px system-ui, sans-serif";
  const widths = words.map(word => Math.max(LEAST_WIDTH, ruler.measureText(word.Word).width + 20));
  const width = widths.reduce((a, b) => a + b);
  let edge = 0;
  const centres = widths.map(own => (edge += own) - own / 2).map(x => (isRightToLeft ? width - x : x));
  const arcs = arcsOf(words), base = LEVEL * arcs.at(-1).level + 12;
  const svg = element("svg", { width, height: base + 44, role: "img", "aria-label": "The tree. The table has it too" });
  for (const { word, from, to, level } of arcs) {
    const end = centres[to], start = centres[from] + 6 * Math.sign(end - centres[from]), top = base - LEVEL * level;
    const d = `M${start} ${base}V${top}H${end}V${base}m-4 -7l4 7l4 -7`;
    svg.prepend(element("path", { d, class: isDoubtful(word, "HeadConf") ? "doubtful" : "" }));
    svg.append(element("text", { x: (start + end) / 2, y: top + 4, class: "label" }, word.Relation));
  }
  words.forEach((word, i) => svg.append(
    element("text", { x: centres[i], y: base + 18 }, word.Word),
    element("text", { x: centres[i], y: base + 36, class: "label" }, word.UPOS || word.XPOS)));
  return svg;
}

function show({ text, words }) {
  const heading = element("h2", { dir: "auto" }, text), section = element("section", {}, heading);
  byId("sentences").append(section);
  section.dir = getComputedStyle(heading).direction;
  const scrolling = (label, content) => element("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": label }, content);
  if (words.some(word => word.Head === "0")) section.append(scrolling("Tree", tree(words, section.dir === "rtl")));
  if (words.some(word => word.misc.has("MGloss"))) section.append(glosses(words));
  section.append(scrolling("Table of words", table(words)));
}

function say(message, hasFailed = false) {
  Object.assign(byId("status"), { textContent: message, className: hasFailed ? "failed" : "note" });
}

function present(conllu) {
  const blocks = conllu.split("\n\n").filter(Boolean), link = byId("download");
  blocks.slice(0, MOST_SHOWN).map(readSentence).forEach(show);
  URL.revokeObjectURL(link.href);
  Object.assign(link, { href: URL.createObjectURL(new Blob([conllu], { type: "text/plain" })), hidden: !blocks.length });
  const count = blocks.length === 1 ? "1 sentence" : `${blocks.length} sentences`;
  const rest = blocks.length > MOST_SHOWN ? ` The first ${MOST_SHOWN} are shown, and the download has all.` : "";
  say(`${count}.${rest} A question mark, or a dashed arc, means that the pipeline is under ${100 * DOUBT}% sure.`);
}

async function ask(path, body) {
  const response = await fetch(path, { method: body ? "POST" : "GET", body });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function analyse(event) {
  event.preventDefault();
  const turn = ++latest;
  say("Analysing…");
  try {
    await ready;
    const model = byId("model").value, body = new URLSearchParams({ model, data: byId("text").value, confidence: "" });
    for (const part of models[model]) body.set(part, "");
    if (byId("presegmented").checked) body.set("tokenizer", "presegmented");
    const { result } = await ask("process", body);
    if (turn !== latest) return;
    byId("sentences").replaceChildren();
    present(result);
  } catch (error) {
    if (turn === latest) say(`That did not work: ${error.message}`, true);
  }
}

const ready = ask("models").then(answer => {
  models = answer.models;
  byId("model").append(...Object.keys(models).map(name => new Option(name, name, false, name === answer.default_model)));
});
ready.catch(error => say(`The server does not answer: ${error.message}`, true));
byId("form").addEventListener("submit", analyse);
byId("text").addEventListener("keydown", event => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("form").requestSubmit();
});
