// Draws the labels at the offsets that package labelling chose. Once the camera has moved, it hides those that collide
// or are ambiguous. A box is a rectangle given by its centre and half sides.

const fontFamily = getComputedStyle(document.body).fontFamily;
let visibleLabels = new Set(); // of the previous frame

// SpatialIndex finds the items whose boxes may intersect a given box.
class SpatialIndex {
  cells = new Map();

  // someCell reports whether predicate holds for the key of a cell that box intersects.
  someCell({ x, y, halfWidth, halfHeight }, predicate) {
    const cellSize = 40, findCell = coordinate => clamp(Math.floor(coordinate / cellSize), -1, 254);
    for (let row = findCell(y - halfHeight); row <= findCell(y + halfHeight); row++) {
      for (let column = findCell(x - halfWidth); column <= findCell(x + halfWidth); column++) {
        if (predicate(256 * row + column)) return true;
      }
    }
    return false;
  }

  add(item, box) {
    this.someCell(box, key => void (this.cells.get(key)?.push(item) ?? this.cells.set(key, [item])));
  }

  some(box, predicate) {
    return this.someCell(box, key => this.cells.get(key)?.some(predicate));
  }
}

const expandBox = (box, margin) => ({ ...box, halfWidth: box.halfWidth + margin, halfHeight: box.halfHeight + margin });
const findNearestPoint = ({ x, y, halfWidth, halfHeight }, point) =>
  ({ x: clamp(point.x, x - halfWidth, x + halfWidth), y: clamp(point.y, y - halfHeight, y + halfHeight) });
const measureLine = line => Math.max(0, ...line.map(run => run.x + run.width));

function computeDistance(box, point) {
  const nearest = findNearestPoint(box, point);
  return Math.hypot(nearest.x - point.x, nearest.y - point.y);
}

// intersectsBox reports whether the segment from a to b intersects a box, by the separating axis test.
function intersectsBox([a, b], { x, y, halfWidth, halfHeight }) {
  const dx = b.x - a.x, dy = b.y - a.y, u = (a.x + b.x) / 2 - x, v = (a.y + b.y) / 2 - y;
  return Math.abs(u) < halfWidth + Math.abs(dx) / 2 && Math.abs(v) < halfHeight + Math.abs(dy) / 2 &&
    Math.abs(u * dy - v * dx) < halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx);
}

const collides = (a, b) => a.leader && intersectsBox(a.leader, b.box) || b.leader && intersectsBox(b.leader, a.box) ||
  Math.abs(a.box.x - b.box.x) < a.box.halfWidth + b.box.halfWidth &&
  Math.abs(a.box.y - b.box.y) < a.box.halfHeight + b.box.halfHeight;

// drawLabels draws the labels of the page's layout. While isMoving, no label appears, so that none flickers. At rest,
// those that the layout omits are also drawn where they fit, so that zooming in reveals them.
function drawLabels(context, view, screenPoints, isMoving) {
  const { layout, fontSize } = initialCamera, initialView = new Projection(initialCamera, view.width, view.height);
  const rows = new Map(layout.labels.map(([index, ...row]) => [drawing.labels[index], row]));
  const labels = userCamera === null ? rows.keys() :
    isMoving ? visibleLabels : new Set([...rows.keys(), ...drawing.labels]);
  let positions = [...labels].map(label => computePosition(label, rows.get(label), view, initialView, fontSize));
  if (userCamera !== null) positions = selectVisible(positions, view, isMoving ? [] : screenPoints, fontSize);
  visibleLabels = new Set(positions.map(position => position.label));
  for (const { label, leader } of positions.filter(position => position.leader)) {
    Object.assign(context, { strokeStyle: label.colour, lineWidth: 1 });
    context.beginPath();
    for (const { x, y } of leader) context.lineTo(x, y);
    context.stroke();
  }
  for (const position of positions) drawLabel(context, position, fontSize);
}

// computePosition returns the box and leader line of label. row is its offset in the layout, if it has one.
function computePosition(label, row, view, initialView, fontSize) {
  const { sphereGap, lineSpacing, ascent, descent } = drawing.placement, anchor = computeAnchor(label, view, fontSize);
  const halfWidth = fontSize * Math.max(...label.lines.map(measureLine)) / 2;
  const halfHeight = fontSize * (ascent + descent + lineSpacing * (label.lines.length - 1)) / 2;
  const box = { x: anchor.x, y: anchor.y, halfWidth, halfHeight };
  if (row && (userCamera === null || !anchor.normal)) {
    // The offset grows with the radius of the sphere.
    const growth = anchor.radius - computeAnchor(label, initialView, fontSize).radius;
    const length = Math.hypot(row[0], row[1]) || 1;
    box.x += row[0] * (fontSize / 100 + growth / length);
    box.y += row[1] * (fontSize / 100 + growth / length);
  } else {
    const [dx, dy] = anchor.normal ?? [1, 0], maxNorm = Math.max(Math.abs(dx), Math.abs(dy));
    box.x += dx * (anchor.radius + sphereGap * fontSize + halfWidth / maxNorm);
    box.y += dy * (anchor.radius + sphereGap * fontSize + halfHeight / maxNorm);
  }
  const end = findNearestPoint(box, anchor), t = anchor.radius / computeDistance(box, anchor);
  const start = { x: anchor.x + t * (end.x - anchor.x), y: anchor.y + t * (end.y - anchor.y) };
  return { label, anchor, box, leader: row?.[2] && t < 1 ? [start, end] : null };
}

// selectVisible returns the positions that are in view, collide with no earlier one, and are nearer to their anchors
// than to any other vertex. It skips the last test if screenPoints is empty.
function selectVisible(positions, view, screenPoints, fontSize) {
  const vertices = new SpatialIndex(), selected = new SpatialIndex();
  const isInView = ({ x, y, halfWidth, halfHeight }) =>
    x >= halfWidth && y >= halfHeight && x + halfWidth <= view.width && y + halfHeight <= view.height;
  for (const { style, indices } of screenPoints.length > 0 ? shapes.spheres : []) {
    const { x, y } = screenPoints[indices[0]], radius = view.projectRadius(style.radius, screenPoints[indices[0]]);
    const vertex = { x, y, radius, halfWidth: radius, halfHeight: radius };
    if (isInView(expandBox(vertex, -2 * radius - fontSize))) vertices.add(vertex, vertex);
  }
  const isAmbiguous = ({ anchor, box }) => {
    const ownDistance = computeDistance(box, anchor);
    const minGap = Math.max(0, ownDistance - anchor.radius) + drawing.placement.ambiguityMargin * fontSize;
    return vertices.some(expandBox(box, Math.max(ownDistance, minGap)), vertex =>
      Math.hypot(vertex.x - anchor.x, vertex.y - anchor.y) > 0.5 &&
      computeDistance(box, vertex) < Math.max(ownDistance, minGap + vertex.radius));
  };
  let remainingCount = drawing.maxLabelCount || Infinity;
  return positions.filter(position => {
    const { label, anchor, box, leader } = position, isLimited = label.vertex && !label.requested;
    if (!isInView(box) || isLimited && (remainingCount-- <= 0 || !leader && isAmbiguous(position))) return false;
    const bounds = expandBox(box, leader ? computeDistance(box, anchor) : 0);
    if (selected.some(bounds, other => collides(position, other))) return false;
    selected.add(position, bounds);
    return true;
  });
}

// computeAnchor returns the disc that label is placed around. That of a dimension has an outward normal.
function computeAnchor(label, view, fontSize) {
  const screenPoints = label.anchors.map(point => view.project(point));
  if (label.role !== "dimension") {
    const radius = label.role === "track" ? 0 : view.projectRadius(label.radius, screenPoints[0]);
    return { ...screenPoints[0], radius };
  }
  // A dimension label goes beside the box edge on the bottom or left of the silhouette.
  const computeMean = key => screenPoints.reduce((sum, point) => sum + point[key], 0) / screenPoints.length;
  let best = { distance: -Infinity };
  for (let i = 0; i < screenPoints.length; i += 2) {
    const from = screenPoints[i], to = screenPoints[i + 1], x = (from.x + to.x) / 2, y = (from.y + to.y) / 2;
    let angle = Math.atan2(to.y - from.y, to.x - from.x) + Math.PI / 2;
    if (Math.sin(angle) < 0.3 * Math.cos(angle)) angle += Math.PI;
    const normal = [Math.cos(angle), Math.sin(angle)];
    const distance = (x - computeMean("x")) * normal[0] + (y - computeMean("y")) * normal[1];
    if (distance > best.distance) best = { x, y, distance, radius: 0.35 * fontSize, normal };
  }
  return best;
}

// drawLabel draws the lines of a label flush with the side of box that faces anchor. A run that is wider in the
// browser's font than it was measured is condensed.
function drawLabel(context, { label, anchor, box }, fontSize) {
  const { ascent, lineSpacing } = drawing.placement;
  const side = Math.abs(anchor.x - box.x) > box.halfWidth ? Math.sign(anchor.x - box.x) : 0;
  Object.assign(context, { fillStyle: label.colour, strokeStyle: formatColour(drawing.background), lineWidth: 3.5 });
  for (const method of ["strokeText", "fillText"]) {
    for (const [i, line] of label.lines.entries()) {
      const halfWidth = fontSize * measureLine(line) / 2, left = box.x + side * (box.halfWidth - halfWidth) - halfWidth;
      const baseline = box.y - box.halfHeight + fontSize * (ascent + i * lineSpacing);
      for (const { text, x, width, size, rise = 0, italic } of line) {
        context.font = italic ? `italic ${1.1 * size * fontSize}px Times, "Times New Roman", serif` :
          `${size * fontSize}px ${fontFamily}`;
        context[method](text, left + x * fontSize, baseline - rise * fontSize, width * fontSize);
      }
    }
  }
}
