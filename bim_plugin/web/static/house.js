// The see-through house. It is drawn only when something has changed.
import { OrbitControls, THREE } from "nicegui-scene";
import { downwards, heated, lettering, mark, outlined, solid, tiles, upright } from "/static/shapes.js";

const COLOURS = { pass: "#2f9e63", fail: "#d64537", incomplete: "#e8a823", lit: "#2b7bd1", fitting: "#8a94a1" };
const OUTLOOK = new THREE.Vector3(0.85, -1.25, 0.5).normalize();
// A floor is seen from straight above and far away, so that what stands at a point is drawn over it.
const FROM_ABOVE = new THREE.Vector3(0, -0.001, 1).normalize();
const FIELD_DEG = { house: 32, floor: 3 };
const FILLED = { across: 0.88, up: 0.78 };
const [CUT_M, UNDER_M] = [1.3, 0.013];
const IN_WALLS = { IfcDoor: "#b5651d", IfcWindow: "#58a6d6" };
const CLICK_PIXELS = 5;
const BUSY = /^Ifc(Window|Door|Member|Railing|Plate)/; // Their many edges would crowd the picture.
const SHELL = /^Ifc(Wall|Slab|Roof|Covering|Window|Door|Plate|CurtainWall|Member|Beam|Railing|Footing)/;

export class House {
  constructor(canvas, clicked) {
    this.canvas = canvas;
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.localClippingEnabled = true;
    this.camera = new THREE.PerspectiveCamera(FIELD_DEG.house, 1, 0.1, 2000);
    this.camera.up.set(0, 0, 1);
    this.camera.add(new THREE.DirectionalLight("#fff", 1.5).translateX(-0.6).translateY(0.9));
    this.camera.add(this.camera.children[0].target.translateZ(-1));
    [this.parts, this.extras] = [new THREE.Group(), new THREE.Group()];
    this.scene = new THREE.Scene().add(this.camera, new THREE.AmbientLight("#fff", 1.8), this.parts, this.extras);
    this.cuts = [-1, 1].map((up) => new THREE.Plane(new THREE.Vector3(0, 0, up), 1e6));
    this.materials = new Map();
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.draw());
    this.controls.addEventListener("start", () => (this.isTurned = true));
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("keydown", (event) => this.steer(event));
    canvas.addEventListener("pointerdown", (event) => (this.down = event));
    canvas.addEventListener("click", (event) => {
      const moved = Math.hypot(event.clientX - this.down.clientX, event.clientY - this.down.clientY);
      if (moved < CLICK_PIXELS && this.origin) clicked(this.design ? { at: this.place(event) } : { guid: this.pick(event) });
    });
  }

  show({ model, place, stage, batches, design, extras, heat, lit, picked }) {
    if (model !== this.model) {
      const origin = new THREE.Vector3(...stage.origin);
      for (const point of this.origin ? [this.camera.position, this.controls.target] : []) point.add(this.origin).sub(origin);
      [this.model, this.origin, this.loaded, this.key] = [model, origin, 0, null];
      empty(this.parts);
    }
    for (const element of batches.slice(this.loaded).flat()) this.parts.add(Object.assign(solid(element.points), { userData: element }));
    this.loaded = batches.length;
    this.design = design;
    const isCut = !!design && !design.shows_map;
    const outlook = `${place} ${isCut}`;
    if (stage.frame) this.frame = new THREE.Box3(...stage.frame.map((corner) => this.local(corner)));
    if (stage.frame && (outlook !== this.outlook || !this.key)) {
      const isAnew = outlook !== this.outlook;
      [this.outlook, this.isCut] = [outlook, isCut];
      if (isAnew || !this.isTurned) this.reset();
    }
    const key = JSON.stringify([this.loaded, !stage.frame, stage.statuses, stage.axis, design, heat, lit, picked]);
    if (key === this.key) return;
    this.key = key;
    this.cuts[0].constant = isCut ? design.floor - this.origin.z + CUT_M : 1e6;
    this.cuts[1].constant = isCut ? this.origin.z - design.floor + UNDER_M : 1e6;
    this.paint(stage, design, heat, [...lit, picked]);
    empty(this.extras);
    if (design) this.addDesign(design, ...extras);
    else if (stage.axis) this.addAxis(stage, heat);
    this.draw();
  }

  local(point) {
    return new THREE.Vector3(...point).sub(this.origin);
  }

  paint(stage, design, heat, lit) {
    for (const part of this.parts.children) {
      const among = (guids) => guids?.some((guid) => guid && [part.userData.guid, part.userData.whole].includes(guid));
      const status = stage.statuses[part.userData.guid] ?? stage.statuses[part.userData.whole];
      const isSolid = among(stage.solid);
      part.visible = !among(design?.replaces);
      part.userData.isSolid = isSolid;
      if (among(lit)) this.dress(part, COLOURS.lit, isSolid && !heat?.points ? 1 : 0.45);
      else if (among(design?.in_the_way)) this.dress(part, COLOURS[design.can_save ? "incomplete" : "fail"], 0.6);
      else if (isSolid) this.dress(part, COLOURS[status], heat?.points ? 0.12 : 1);
      else if (status) this.dress(part, COLOURS[status], 0.3);
      else if (this.isCut && IN_WALLS[part.userData.kind]) this.dress(part, IN_WALLS[part.userData.kind], 0.9, 1, true);
      else if (BUSY.test(part.userData.kind)) this.dress(part, null, 0.025, 0.1);
      else this.dress(part, null, this.isCut && part.userData.kind !== "IfcSlab" ? 0.25 : 0.05, 0.34);
    }
  }

  /** Solids are drawn last, so that the walls in front of them do not grey them. */
  dress(mesh, colour, opacity, edges = 0.8, isCut = !colour) {
    const name = `${colour} ${opacity} ${edges} ${isCut}`;
    if (!this.materials.has(name)) {
      const shared = { transparent: true, clippingPlanes: isCut ? this.cuts : [] };
      const face = { ...shared, opacity, depthWrite: opacity === 1, side: THREE.DoubleSide, forceSinglePass: true, polygonOffset: true, polygonOffsetFactor: 1 };
      const edge = colour ? new THREE.Color(colour).multiplyScalar(0.4) : "#44566c";
      this.materials.set(name, [
        colour ? new THREE.MeshLambertMaterial({ ...face, color: colour }) : new THREE.MeshBasicMaterial({ ...face, color: "#6c84a0" }),
        new THREE.LineBasicMaterial({ ...shared, color: edge, opacity: edges, depthWrite: false }),
      ]);
    }
    [mesh.material, mesh.children[0].material] = this.materials.get(name);
    mesh.renderOrder = opacity === 1 ? 3 : colour ? 1 : 0;
    mesh.children[0].renderOrder = opacity === 1 ? 4 : mesh.renderOrder;
    return mesh;
  }

  addAxis({ axis, statuses, solid }, heat) {
    const route = axis.route.map((point) => this.local(point));
    const end = route.at(-1);
    if (heat?.points) {
      this.extras.add(Object.assign(heated(downwards(route, axis.lift), Math.max(axis.radius, 0.09), heat), { renderOrder: 5 }));
    } else if (axis.lift > 0) {
      this.extras.add(this.dress(outlined(upright(axis.radius + 0.03, end, axis.lift)), COLOURS.lit, 0.6));
    } else if (axis.lift < 0) {
      this.extras.add(this.dress(outlined(upright(axis.radius + 0.4, end.clone().setZ(end.z + axis.lift), 0.02)), COLOURS.lit, 1));
    }
  }

  addDesign(design, map, solids) {
    if (map?.cells?.length && design.shows_map) this.extras.add(Object.assign(tiles(map), { name: "map" }));
    for (const { name, at } of design.shows_map ? [] : (map?.rooms ?? [])) this.extras.add(lettering(name, at));
    for (const { kind, points } of solids ?? []) {
      const isFaint = kind === "opening" || kind === "zone";
      const colour = kind === "fitting" ? COLOURS.fitting : COLOURS[isFaint ? "lit" : design.verdict];
      this.extras.add(this.dress(solid(points), colour, isFaint ? 0.45 : 1));
    }
    for (const { number, at } of design.places.filter((place) => place.is_on_this_floor && !place.is_taken)) {
      this.extras.add(Object.assign(mark(number, this.local(at), COLOURS.lit), { name: "mark", userData: { at } }));
    }
    // A sprite's size on screen goes with the field of view.
    for (const sprite of this.extras.children.filter((extra) => extra.isSprite)) sprite.scale.multiplyScalar(this.camera.fov / FIELD_DEG.house);
  }

  ray(event) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new THREE.Raycaster();
    const pointer = new THREE.Vector2(((event.clientX - left) / width) * 2 - 1, 1 - ((event.clientY - top) / height) * 2);
    this.scene.updateMatrixWorld(); // The last change may not have been drawn yet.
    caster.setFromCamera(pointer, this.camera);
    return caster;
  }

  /** What stands in the house comes before the shell that it is seen through. Another click goes one deeper. */
  pick(event) {
    const hits = [...new Set(this.ray(event).intersectObjects(this.parts.children, false).map((hit) => hit.object.userData))];
    const rank = (element) => (element.isSolid || !SHELL.test(element.kind) ? 0 : 1);
    const guids = hits.sort((a, b) => rank(a) - rank(b)).map((element) => element.guid);
    this.depth = guids.join() === this.under ? this.depth + 1 : 0;
    this.under = guids.join();
    return guids[this.depth % guids.length] ?? null;
  }

  /** The marked place or the point on the chosen floor that was clicked, or that lies beneath the roof map's tile. */
  place(event) {
    const caster = this.ray(event);
    const marks = this.extras.children.filter((extra) => extra.name === "mark");
    const taken = caster.intersectObjects(marks, false)[0];
    if (taken) return taken.object.userData.at;
    const floor = new THREE.Plane(new THREE.Vector3(0, 0, -1), this.design.floor - this.origin.z);
    const map = this.extras.getObjectByName("map");
    const point = (map && caster.intersectObject(map, false)[0]?.point) ?? caster.ray.intersectPlane(floor, new THREE.Vector3());
    return point && [point.x + this.origin.x, point.y + this.origin.y, this.design.floor];
  }

  steer(event) {
    const turn = { ArrowLeft: [-0.15, 0], ArrowRight: [0.15, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
    const zoom = { "+": 0.85, "=": 0.85, "-": 1 / 0.85 }[event.key];
    if (event.key === "Home") this.reset();
    if ((!turn && !zoom) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const eye = this.camera.position.sub(this.controls.target);
    const side = this.camera.up.clone().cross(eye).normalize();
    if (turn && !this.isCut) eye.applyAxisAngle(side, turn[1]).applyAxisAngle(this.camera.up, turn[0]);
    eye.multiplyScalar(zoom ?? 1).add(this.controls.target);
    this.isTurned = true;
    this.controls.update();
  }

  /** Just far enough away to see all of the house, with room for a chimney. */
  reset() {
    if (!this.frame) return;
    const towards = this.isCut ? FROM_ABOVE : OUTLOOK;
    this.camera.fov = FIELD_DEG[this.isCut ? "floor" : "house"];
    this.controls.enableRotate = !this.isCut;
    this.controls.mouseButtons.LEFT = this.isCut ? THREE.MOUSE.PAN : THREE.MOUSE.ROTATE;
    const right = this.camera.up.clone().cross(towards).normalize();
    const up = towards.clone().cross(right);
    const room = this.frame.clone().expandByScalar(0.01);
    const boxes = this.parts.children.map(({ geometry }) => (geometry.computeBoundingBox(), geometry.boundingBox));
    const within = this.parts.children.filter((_, n) => room.containsBox(boxes[n]));
    const points = [this.frame.getCenter(new THREE.Vector3()).setZ(this.frame.max.z + (this.isCut ? -2 : 1))];
    for (const { geometry: { attributes: { position } } } of within) {
      for (let n = 0; n < position.count; n += 1 + (position.count >> 7)) points.push(new THREE.Vector3().fromBufferAttribute(position, n));
    }
    // Each edge of the picture is a plane through the eye that touches the house.
    const reach = Math.tan(THREE.MathUtils.degToRad(this.camera.fov / 2));
    const fit = (axis, slope) => {
      const [high, low] = [1, -1].map((side) => points.reduce((most, p) => Math.max(most, side * p.dot(axis) + slope * p.dot(towards)), -Infinity));
      return { middle: (high - low) / 2, depth: (high + low) / 2 / slope };
    };
    const [across, upwards] = [fit(right, reach * this.camera.aspect * FILLED.across), fit(up, reach * FILLED.up)];
    const depth = this.frame.getCenter(new THREE.Vector3()).dot(towards);
    const centre = towards.clone().multiplyScalar(depth).addScaledVector(right, across.middle).addScaledVector(up, upwards.middle);
    const distance = Math.max(2, across.depth - depth, upwards.depth - depth);
    centre.addScaledVector(up, -0.05 * distance * reach); // The legends lie below.
    this.controls.target.copy(centre);
    this.camera.position.copy(centre).addScaledVector(towards, distance);
    Object.assign(this.camera, { near: distance / (this.isCut ? 20 : 200), far: distance * 20 }).updateProjectionMatrix();
    this.isTurned = false;
    this.controls.update();
    this.draw();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !height) return;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(width, height, false);
    Object.assign(this.camera, { aspect: width / height }).updateProjectionMatrix();
    if (!this.isTurned) this.reset();
    if (this.frame) this.renderer.render(this.scene, this.camera);
  }

  draw() {
    if (!this.frame) return;
    this.due ??= requestAnimationFrame(() => {
      this.due = null;
      this.renderer.render(this.scene, this.camera);
    });
  }
}

function empty(group) {
  group.traverse((object) => (object.isSprite ? object.material.map : object.geometry)?.dispose());
  group.clear();
}
