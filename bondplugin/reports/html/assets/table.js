// The table of joints, and the selection that it shares with the 3D view and the sheets.
const PAGE = 100;
const MOST_PRINTED = 200; // sheets
const state = { rows: DATA.joints, page: 0, key: "index", sign: 1, selected: null, viewer: null, printing: false };
const collator = new Intl.Collator("en", { numeric: true });

function compare(a, b) {
  const [x, y] = [a[state.key], b[state.key]];
  if (x === null || y === null) return (x === null) - (y === null) || a.index - b.index;
  return state.sign * (typeof x === "string" ? collator.compare(x, y) : x - y) || a.index - b.index;
}

function applyFilters() {
  const [text, status, type] = ["search", "status", "type"].map((id) => byId(id).value);
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  state.rows = DATA.joints.filter((joint) => {
    joint.text ??= [joint.mark, joint.name, joint.id, joint.type, joint.check, joint.combination].join(" ").toLowerCase();
    joint.kept = (!status || joint.status === status) && (!type || joint.type === type) && words.every((word) => joint.text.includes(word));
    return joint.kept;
  }).sort(compare);
  state.page = 0;
  state.viewer?.filter((index) => DATA.joints[index].kept);
  drawTable();
}

function drawTable() {
  const start = state.printing ? 0 : state.page * PAGE;
  const rows = state.printing ? state.rows : state.rows.slice(start, start + PAGE);
  byId("joints").tBodies[0].replaceChildren(...rows.map((joint) => {
    const cells = [joint.mark, joint.name, joint.type, [chip(joint), joint.status], joint.shown, joint.check, joint.combination, String(joint.sheet + 1)];
    const attributes = { "data-joint": joint.index, tabindex: 0, "aria-selected": joint === state.selected };
    return element("tr", attributes, cells.map((cell) => element("td", null, cell)));
  }));
  const range = rows.length ? `${start + 1} to ${start + rows.length} of ${state.rows.length}` : "No joint";
  byId("count").textContent = range + (state.rows.length < DATA.joints.length ? `, filtered from ${DATA.joints.length}` : "");
  byId("previous").disabled = state.page === 0;
  byId("next").disabled = start + PAGE >= state.rows.length;
}

async function select(index, approach) {
  const joint = (state.selected = DATA.joints[index]);
  if (!joint.kept) {
    byId("filters").reset();
    applyFilters();
  }
  state.page = Math.floor(state.rows.indexOf(joint) / PAGE);
  drawTable();
  const row = byId("joints").querySelector('[aria-selected="true"]');
  const scroller = byId("scroller");
  const offset = row.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
  if (offset < 30 || offset > scroller.clientHeight - 30) scroller.scrollTop += offset - scroller.clientHeight / 2;
  state.viewer?.select(index, approach);
  const sheet = await ensureSheet(joint.sheet);
  if (joint !== state.selected) return;
  for (const node of byId("sheets").children) node.classList.toggle("selected", node === sheet);
}

const wantedSheets = () => [...new Set(state.rows.map((joint) => joint.sheet))];

// The paper says so if it lacks a sheet of a joint that it lists.
function beforePrint() {
  const wanted = new Set(wantedSheets());
  let printed = 0;
  for (const node of byId("sheets").children) printed += node.classList.toggle("printed", wanted.has(Number(node.dataset.sheet)));
  byId("unprinted").textContent = printed < wanted.size
    ? `This print holds ${printed} of the ${wanted.size} calculation sheets of these joints. For the others, filter the table and use "Print these".`
    : "";
  state.printing = true;
  drawTable();
}

function onActivate(node, action) {
  node.addEventListener("click", action);
  node.addEventListener("keydown", (event) => event.key === "Enter" && action(event));
}

for (const table of document.querySelectorAll("#worst, #joints")) {
  onActivate(table.tBodies[0], async (event) => {
    const row = event.target.closest("tr");
    if (!row) return;
    await select(Number(row.dataset.joint), true);
    if (table.id === "worst") byId("explorer").scrollIntoView();
  });
}
for (const head of byId("joints").tHead.rows[0].cells) {
  onActivate(head, () => {
    state.sign = state.key === head.dataset.key ? -state.sign : head.dataset.key === "utilisation" ? -1 : 1;
    state.key = head.dataset.key;
    for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", state.sign > 0 ? "ascending" : "descending");
    applyFilters();
  });
}
byId("filters").addEventListener("input", applyFilters);
byId("filters").addEventListener("submit", (event) => event.preventDefault());
for (const [id, step] of [["previous", -1], ["next", 1]]) {
  byId(id).addEventListener("click", () => {
    state.page += step;
    drawTable();
  });
}
byId("reset").addEventListener("click", () => state.viewer?.reset());
byId("print").addEventListener("click", async () => {
  for (const number of wantedSheets().slice(0, MOST_PRINTED)) await ensureSheet(number);
  print();
});
addEventListener("beforeprint", beforePrint);
addEventListener("afterprint", () => {
  state.printing = false;
  drawTable();
});

(async () => {
  applyFilters();
  for (let number = 0; number < Math.min(DATA.chunkSize, jointsOfSheet.length); number++) await ensureSheet(number);
  if (DATA.scene) state.viewer = await createViewer(byId("view"), (index) => select(index, false));
  byId("view-pane").hidden = !DATA.scene;
  if (DATA.scene && !state.viewer) byId("view").textContent = "This browser has no WebGL, which the 3D view needs.";
  if (DATA.joints.length) await select(0, false);
  document.body.dataset.ready = "true";
})();
