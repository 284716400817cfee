// The 3D view. Each joint also has a dot of fixed size, since a plate is tiny in a building.
async function createViewer(host, onPick) {
  const canvas = element("canvas", { "aria-label": "3D view of the model" });
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  if (!context) return null;
  host.append(canvas);
  const renderer = new THREE.WebGLRenderer({ canvas, context });
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setClearColor("#f7f7f5");
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(35);
  camera.up.set(0, 0, 1);
  const lamp = new THREE.DirectionalLight("white", 1.3);
  scene.add(new THREE.AmbientLight("white", 2), lamp);

  const positions = (array) => new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(array, 3));
  const solid = async ({ vertices, faces }) =>
    positions(new Float32Array(await unpack(vertices))).setIndex(new THREE.BufferAttribute(new Uint32Array(await unpack(faces)), 1));
  const surface = { flatShading: true, side: THREE.DoubleSide };
  const building = await solid(DATA.scene.context);
  const faint = { transparent: true, depthWrite: false };
  const crowding = Math.min(1, 40 / Math.sqrt(building.index.count));
  scene.add(new THREE.Mesh(building, new THREE.MeshLambertMaterial({ ...surface, ...faint, color: "#b9ab8e", opacity: 0.03 + 0.1 * crowding })));
  scene.add(new THREE.LineSegments(new THREE.EdgesGeometry(building, 25), new THREE.LineBasicMaterial({ ...faint, color: "#555", opacity: 0.1 + 0.4 * crowding })));

  const owners = new Uint32Array(await unpack(DATA.scene.owners));
  const corners = new Float32Array(await unpack(DATA.scene.boxes));
  const boxes = DATA.joints.map((_, i) => new THREE.Box3().setFromArray(corners.subarray(6 * i, 6 * i + 6)));
  const placed = DATA.joints.map((_, i) => i).filter((i) => !Number.isNaN(corners[6 * i])).reverse(); // the worst is drawn last
  const centres = boxes.map((box) => box.getCenter(new THREE.Vector3()));
  const connectors = new THREE.Mesh(await solid(DATA.scene.connectors), new THREE.MeshLambertMaterial({ ...surface, vertexColors: true }));
  const lines = new THREE.LineSegments(positions(new Float32Array(DATA.scene.lines.flatMap((line) => line.slice(1)))), new THREE.LineBasicMaterial({ vertexColors: true }));
  const dotSize = placed.length > 1000 ? 4 : 9;
  const dots = new THREE.Points(positions(new Float32Array(placed.flatMap((i) => centres[i].toArray()))),
    new THREE.PointsMaterial({ vertexColors: true, size: dotSize, sizeAttenuation: false, depthTest: false, transparent: true }));
  dots.renderOrder = 1;
  const outline = new THREE.Box3Helper(new THREE.Box3(), "black");
  Object.assign(outline.material, { depthTest: false, transparent: true });
  outline.visible = false;
  scene.add(connectors, lines, dots, outline);

  const whole = new THREE.Box3();
  for (const geometry of [building, connectors.geometry]) whole.union(new THREE.Box3().setFromBufferAttribute(geometry.attributes.position));
  const extent = whole.getSize(new THREE.Vector3()).length();
  const controls = new THREE.OrbitControls(camera, canvas);
  const palette = DATA.bands.map(([, colour]) => new THREE.Color(colour));
  const grey = new THREE.Color("#dddddd");
  let shown = () => true;

  function draw() {
    const distance = camera.position.distanceTo(controls.target);
    Object.assign(camera, { near: distance / 200, far: distance + 2 * extent, aspect: host.clientWidth / host.clientHeight || 1 });
    camera.updateProjectionMatrix();
    lamp.position.copy(camera.position).sub(controls.target);
    renderer.render(scene, camera);
  }

  function look(box, least, direction) {
    const size = Math.max(box.getSize(new THREE.Vector3()).length(), least);
    box.getCenter(controls.target);
    camera.position.copy(controls.target).addScaledVector(direction.normalize(), 1.55 * size);
    controls.update();
    draw();
  }

  function paint(geometry, joints) {
    const colours = new Float32Array(3 * joints.length);
    joints.forEach((index, i) => (shown(index) ? palette[DATA.joints[index].band] : grey).toArray(colours, 3 * i));
    geometry.setAttribute("color", new THREE.BufferAttribute(colours, 3));
  }

  function onScreen(index) {
    const { x, y, z } = centres[index].clone().project(camera);
    return Math.abs(z) > 1 ? null : [((x + 1) / 2) * canvas.clientWidth, ((1 - y) / 2) * canvas.clientHeight];
  }

  function jointAt(x, y) {
    let best = null, reach = dotSize + 3;
    for (const index of placed) {
      const point = shown(index) && onScreen(index);
      const distance = point ? Math.hypot(point[0] - x, point[1] - y) : Infinity;
      if (distance <= reach) [best, reach] = [index, distance];
    }
    if (best !== null) return best;
    const ray = new THREE.Raycaster();
    ray.setFromCamera(new THREE.Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight), camera);
    return ray.intersectObject(connectors).map((hit) => owners[hit.face.a]).find(shown) ?? null;
  }

  let pressed = [0, 0];
  canvas.addEventListener("pointerdown", (event) => (pressed = [event.offsetX, event.offsetY]));
  canvas.addEventListener("click", ({ offsetX: x, offsetY: y }) => {
    const index = Math.hypot(x - pressed[0], y - pressed[1]) < 5 ? jointAt(x, y) : null;
    if (index !== null) onPick(index);
  });
  controls.addEventListener("change", draw);
  const resize = () => {
    renderer.setSize(host.clientWidth, host.clientHeight, false);
    draw();
  };
  const viewer = {
    onScreen,
    reset: () => look(whole, 1, new THREE.Vector3(0.8, -1.4, 0.6)),
    filter(test) {
      shown = test;
      paint(connectors.geometry, owners);
      paint(lines.geometry, DATA.scene.lines.flatMap(([index]) => [index, index]));
      paint(dots.geometry, placed);
      draw();
    },
    select(index, approach) {
      host.dataset.selected = index;
      outline.visible = !Number.isNaN(corners[6 * index]);
      if (outline.visible) outline.box.copy(boxes[index]).expandByScalar(25);
      if (outline.visible && approach) look(boxes[index], Math.min(3000, extent), camera.position.clone().sub(controls.target));
      else draw();
    },
  };
  viewer.filter(shown);
  viewer.reset();
  resize();
  new ResizeObserver(resize).observe(host);
  return viewer;
}
