// Laying out one calculation sheet.
const SLOT = /\x01(.*?)\x02/g;
const MOST_MARKS = 60;

// Only for HTML that bondplugin itself has escaped: formulas, symbols and figures.
function typeset(html) {
  const node = element("span");
  node.innerHTML = html;
  return node;
}

function figureText(value) {
  if (typeof value !== "number") return value ?? "";
  const size = Math.abs(value);
  const text = size && (size >= 1e7 || size < 1e-4) ? value.toExponential().replace("e+", "e") : String(value);
  return text.replace(/^-/, "−");
}

function working(formula, values) {
  const symbols = formula.replace(SLOT, (_, name) => DATA.symbols[name]);
  const numbers = formula.replace(SLOT, (_, name) => {
    if (!(name in values)) return DATA.symbols[name];
    const text = figureText(values[name]);
    return /[−e]/.test(text) ? `(${text})` : text;
  });
  const plain = numbers === symbols || /^\x01[^\x02]*\x02$/.test(formula);
  return plain ? `${symbols} = ` : `${symbols} = <span class="numbers">${numbers}</span> = `;
}

function line(left, formula, values, value, unit, meaning) {
  const known = formula && formula !== String(value);
  const result = element("b", null, `${figureText(value)}\u00a0${unit}`);
  const equation = element("td", null, known ? typeset(`= ${working(formula, values)}`) : "= ", result);
  return element("tr", null, element("th", null, left), equation, element("td", { class: "meaning" }, meaning));
}

function grid(head, rows, name) {
  const cell = (tag) => (content) => element(tag, null, content);
  return element("table", { class: name },
    element("thead", null, element("tr", null, head.map(cell("th")))),
    element("tbody", null, rows.map((row) => element("tr", null, row.map(cell("td"))))));
}

// `seen` holds the lines already written for this part, which are not written again.
function checkWorking(row, seen, open) {
  const check = DATA.checks[row.check];
  const steps = check.steps.length ? check.steps : Object.keys(row.values).map((name) => [name, "", "", ""]);
  const lines = [];
  for (const [symbol, formula, unit, meaning] of steps) {
    if (!(symbol in row.values)) continue;
    const text = `${row.values[symbol]} ${working(formula, row.values)}`;
    if (seen.get(symbol) === text) continue;
    seen.set(symbol, text);
    const left = symbol in DATA.symbols ? typeset(DATA.symbols[symbol]) : symbol;
    lines.push(line(left, formula, row.values, row.values[symbol], unit, meaning));
  }
  lines.push(line("Demand", check.demand, row.values, row.demand, check.unit, ""));
  lines.push(line("Resistance", check.resistance, row.values, row.resistance, check.unit, ""));
  const about = [row.part, row.combination, row.message].filter(Boolean).join(", ");
  return element("details", open ? { open: "", class: "working" } : { class: "working" },
    element("summary", null, element("b", null, `${check.id} ${check.title}`), about && ` (${about})`, ": ",
      element("b", { class: row.status }, `${row.utilisation} ${row.status}`)),
    element("p", { class: "fine" }, `Source: ${check.source}. Basis: ${check.basis}. Evidence: ${check.evidence}.`),
    element("table", { class: "steps" }, element("tbody", null, lines)));
}

// Each check is written out for the part where it is highest. The other parts open on a click.
function allWorking(made) {
  const size = (row) => (row.utilisation === "∞" ? Infinity : Number(row.utilisation));
  const highest = new Map();
  for (const row of made) {
    const id = DATA.checks[row.check].id;
    if (!highest.has(id) || size(row) > size(highest.get(id))) highest.set(id, row);
  }
  const seen = new Map();
  return made.map((row) => {
    const open = highest.get(DATA.checks[row.check].id) === row;
    if (!seen.has(row.part)) seen.set(row.part, new Map());
    return checkWorking(row, open ? seen.get(row.part) : new Map(), open);
  });
}

const titled = (check) => [element("b", null, check.id), ` ${check.title}`];
const verdict = (row) => [element("span", { class: row.status }, row.status), !DATA.checks[row.check].required && " (advisory)"];

function ratioTable(rows) {
  const head = ["Check", "Part", "Combination", "Demand", "Resistance", "Util.", "Status", "Basis, evidence"];
  return grid(head, rows.map((row) => {
    const check = DATA.checks[row.check];
    const amount = (value) => `${figureText(value)}\u00a0${check.unit}`;
    return [titled(check), row.part, row.combination, amount(row.demand), amount(row.resistance), row.utilisation,
      verdict(row), `${check.basis}, ${check.evidence}`];
  }), "checks");
}

// Rules with no ratio, and checks that were not made. Parts with the same outcome share a row.
function ruleTable(rows) {
  const alike = new Map();
  for (const row of rows) {
    const key = [row.check, row.status, row.message].join("|");
    alike.set(key, [...(alike.get(key) ?? []), row]);
  }
  return grid(["Check", "Part", "Status", "Outcome", "Source"], [...alike.values()].map((like) => {
    const check = DATA.checks[like[0].check];
    const source = /\d/.test(check.id) ? `${check.source} (${check.basis}, ${check.evidence})` : "";
    return [titled(check), like.map((row) => row.part).join("; "), verdict(like[0]), like[0].message, source];
  }), "rules");
}

function section(title, ...content) {
  return [element("h3", null, title), content];
}

function buildSheet(number, sheet) {
  const joints = jointsOfSheet[number];
  const [first] = joints;
  const family = DATA.families[first.type];
  const marks = [...new Set(joints.map((joint) => joint.mark))];
  const some = (items) => items.slice(0, MOST_MARKS).join(", ") + (items.length > MOST_MARKS ? ", …" : "");
  const list = (items) => element("ul", null, items.map((text) => element("li", null, text)));
  const shared = `${joints.length} joints share this sheet. Remarks on distances are those of ${first.mark} (${first.id}).`;
  const made = sheet.rows.filter((row) => row.values);
  const figures = typeset(sheet.figures.join(""));
  figures.className = "figures";
  return element("article", { id: `sheet-${number}`, class: "sheet", "data-sheet": number },
    element("h2", null, `Sheet ${number + 1}: ${some(marks)} `, element("small", null, family.title)),
    element("p", { class: "result" }, chip(first), element("b", null, `${first.status} ${first.shown}`), ` ${sheet.message}.`),
    element("p", { class: "fine" },
      first.name && `${first.name}. `, sheet.members.length > 0 && `Members: ${sheet.members.join(", ")}. `,
      sheet.reason && `Recognised: ${sheet.reason.replace(/\.$/, "")}. `,
      sheet.basis && `Weakest basis: ${sheet.basis}; weakest evidence: ${sheet.evidence}. `,
      `Input hash ${sheet.hash}. Id ${some(joints.map((joint) => joint.id))}. `, joints.length > 1 && shared),
    figures,
    made.length > 0 && section("Checks", ratioTable(made)),
    made.length < sheet.rows.length && section("Scope, detailing and checks not made", ruleTable(sheet.rows.filter((row) => !row.values))),
    sheet.messages.length > 0 && section("Assumptions and remarks", list(sheet.messages)),
    family.notCovered.length > 0 && section("Not covered: verify elsewhere", list(family.notCovered)),
    section("Inputs", grid(["Input", "Value", "From", "Meaning"], sheet.inputs.map(([name, piece, value, origin]) =>
      [piece ? `${name} (${piece})` : name, value, origin, family.meanings[name]]), "inputs")),
    sheet.actions.length > 0 && section("Design actions", element("p", { class: "fine" }, family.signs),
      grid(["Combination", "Duration", ...sheet.actionNames, "From"],
        sheet.actions.map(([name, duration, values, origin]) => [name, duration, ...values.map(figureText), origin]), "actions")),
    sheet.derived.length > 0 && section("Derived values", grid(["Name", "Value", "Meaning"],
      sheet.derived.map(([name, value, unit, meaning]) => [name, `${figureText(value)} ${unit}`, meaning]), "derived")),
    made.length > 0 && section("Working",
      element("p", { class: "fine" }, "N, mm and MPa, shown to four figures. A line that stands above for the same part is not repeated."),
      allWorking(made)));
}

// Lays a sheet out once, in its place among those that are there.
async function ensureSheet(number) {
  const sheet = await sheetData(number);
  if (!byId(`sheet-${number}`)) {
    const later = [...byId("sheets").children].find((node) => Number(node.dataset.sheet) > number);
    byId("sheets").insertBefore(buildSheet(number, sheet), later ?? null);
  }
  return byId(`sheet-${number}`);
}
