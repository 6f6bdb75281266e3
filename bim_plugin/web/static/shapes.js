// Geometry for the house: the model's meshes, the flue as it is calculated, and the roof map. Z is up.
import { THREE } from "nicegui-scene";

const CREASE_DEG = 28;
const STEP_M = 0.08;
const RAMP = ["#2c5aa0", "#58a6d6", "#f2d06b", "#ee8434", "#b3261e"].map((colour) => new THREE.Color(colour));

/** A mesh with its edges as the only child, from base64 triangles. */
export function solid(points) {
  const bytes = Uint8Array.from(atob(points), (letter) => letter.charCodeAt(0));
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(new Float32Array(bytes.buffer), 3));
  geometry.computeVertexNormals();
  return outlined(geometry);
}

export function outlined(geometry) {
  return new THREE.Mesh(geometry).add(new THREE.LineSegments(new THREE.EdgesGeometry(geometry, CREASE_DEG)));
}

export function upright(radius, from, height) {
  return new THREE.CylinderGeometry(radius, radius, height, 24).rotateX(Math.PI / 2).translate(from.x, from.y, from.z + height / 2);
}

/** The route from its outlet downwards, with the outlet `lift` higher than the model has it. */
export function downwards(route, lift) {
  const points = [...route].reverse();
  const top = points[0].z + lift;
  return [points[0].clone().setZ(top), ...points.filter((point, n) => point.z < top || (n && lift >= 0))];
}

/** A tube coloured by `heat.points`, each a distance from the outlet and a temperature. */
export function heated(points, radius, heat) {
  const path = new THREE.CurvePath();
  let left = heat.points.at(-1)[0];
  for (let n = 1; n < points.length && left > 0; n++) {
    const length = points[n - 1].distanceTo(points[n]);
    if (length > 1e-4) path.add(new THREE.LineCurve3(points[n - 1], points[n - 1].clone().lerp(points[n], Math.min(1, left / length))));
    left -= length;
  }
  if (!path.curves.length) return new THREE.Group();
  const [length, sides] = [path.getLength(), 16];
  const rings = Math.min(2000, Math.ceil(length / STEP_M));
  const geometry = new THREE.TubeGeometry(path, rings, radius, sides);
  const colours = [];
  for (let ring = 0; ring <= rings; ring++) {
    const [low, high] = heat.range;
    const share = ((between(heat.points, (length * ring) / rings) - low) / (high - low || 1)) * (RAMP.length - 1);
    const step = Math.max(0, Math.min(RAMP.length - 2, Math.floor(share)));
    const colour = RAMP[step].clone().lerp(RAMP[step + 1], share - step);
    for (let side = 0; side <= sides; side++) colours.push(colour.r, colour.g, colour.b);
  }
  geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
  return new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ vertexColors: true, side: THREE.DoubleSide, transparent: true }));
}

function between(points, x) {
  const next = points.findIndex(([distance]) => distance > x);
  if (next < 1) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** A text that faces the viewer and keeps its size. */
export function lettering(text, at) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 512, height: 48 });
  const pen = Object.assign(canvas.getContext("2d"), { font: '500 28px "Noto Sans", sans-serif', textAlign: "center", fillStyle: "#1c2430" });
  pen.fillText(text, 256, 34, 500);
  const map = Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
  const sprite = new THREE.Sprite(new THREE.SpriteMaterial({ map, sizeAttenuation: false, depthTest: false }));
  sprite.position.set(...at);
  sprite.scale.set(0.2, (0.2 * 48) / 512, 1);
  return Object.assign(sprite, { renderOrder: 2 });
}

/** A numbered disc that faces the viewer and keeps its size. */
export function mark(number, at, colour) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
  const pen = Object.assign(canvas.getContext("2d"), { font: '600 38px "Noto Sans", sans-serif', textAlign: "center", fillStyle: colour });
  pen.arc(32, 32, 30, 0, 2 * Math.PI);
  pen.fill();
  Object.assign(pen, { fillStyle: "#fff" }).fillText(number, 32, 46);
  const map = Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
  const sprite = new THREE.Sprite(new THREE.SpriteMaterial({ map, sizeAttenuation: false, depthTest: false }));
  sprite.position.copy(at);
  sprite.scale.set(0.024, 0.024, 1);
  return Object.assign(sprite, { renderOrder: 6 });
}

/** One tile for each cell `[x, y, z, colour]`, tilted like the roof around it. */
export function tiles({ step, cells }) {
  const place = (x, y) => `${Math.round((x - cells[0][0]) / step)},${Math.round((y - cells[0][1]) / step)}`;
  const heights = new Map(cells.map(([x, y, z]) => [place(x, y), z]));
  const [positions, colours] = [[], []];
  for (const [x, y, z, name] of cells) {
    const slope = (dx, dy) => {
      const rises = [heights.get(place(x + dx, y + dy)) - z, z - heights.get(place(x - dx, y - dy))];
      return rises.filter((rise) => Math.abs(rise) < 4 * step).sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
    };
    const [alongX, alongY, colour] = [slope(step, 0), slope(0, step), new THREE.Color(name)];
    for (const [u, v] of [[-1, -1], [1, -1], [1, 1], [-1, -1], [1, 1], [-1, 1]]) {
      positions.push(x + (u * step) / 2, y + (v * step) / 2, z + (u * alongX + v * alongY) / 2 + 0.03);
      colours.push(colour.r, colour.g, colour.b);
    }
  }
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.Float32BufferAttribute(positions, 3));
  geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
  const look = { vertexColors: true, side: THREE.DoubleSide, forceSinglePass: true, transparent: true, opacity: 0.75 };
  // The near slope hides the far one, or their colours would mix. It does not hide the flue.
  const [map, depth] = [true, false].map((colorWrite) => new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ ...look, colorWrite })));
  [depth.renderOrder, map.renderOrder] = [1.5, 2];
  map.onAfterRender = (renderer) => renderer.clearDepth();
  return map.add(depth);
}
