// The report's data, and building elements from it. Users' text only ever becomes text nodes.
const DATA = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes || {})) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child != null && child !== false) node.append(child);
  return node;
}

function chip(joint) {
  return element("span", { class: "chip", style: `background:${DATA.bands[joint.band][1]}` });
}

function unpack(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function sheetData(number) {
  const index = Math.floor(number / DATA.chunkSize);
  if (typeof DATA.chunks[index] === "string") {
    DATA.chunks[index] = unpack(DATA.chunks[index]).then((bytes) => JSON.parse(new TextDecoder().decode(bytes)));
  }
  const columns = Object.entries(await DATA.chunks[index]);
  return Object.fromEntries(columns.map(([key, column]) => [key, column[number % DATA.chunkSize]]));
}

const jointsOfSheet = [];
DATA.joints.forEach((joint, index) => {
  joint.index = index;
  (jointsOfSheet[joint.sheet] ??= []).push(joint);
});
