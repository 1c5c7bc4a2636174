// Progressive rendering. While the camera moves, a draft frame shows as many solids as fit its time budget. After
// idleDelay, the final frame is rendered in time slices, at a higher resolution.

const canvas = document.querySelector("canvas"), resetButton = document.querySelector("button");
const draftBudget = 30, sliceBudget = 15, idleDelay = 120; // milliseconds
const maxDraftPixels = 1.5e6, maxFinalPixels = 9e6;
const minRingRadius = 12; // in CSS pixels, so that a fault is visible in a small iframe
const solidKinds = ["spheres", "cubes", "arrows", "tubes"];
const draftRasteriser = new Rasteriser(), finalRasteriser = new Rasteriser();
const formatColour = ([r, g, b, a]) => `rgba(${r},${g},${b},${a / 255})`;

let userCamera = null; // null until the user moves the camera
let initialCamera, frameRequestId = 0, timerId = 0;

const getCamera = () => userCamera ?? initialCamera;
const getView = () => new Projection(getCamera(), canvas.clientWidth, canvas.clientHeight);

// setCamera schedules a frame from camera, or from initialCamera if camera is null.
function setCamera(camera) {
  userCamera = camera;
  resetButton.hidden = camera === null;
  canvas.setAttribute("aria-busy", "true");
  clearTimeout(timerId);
  frameRequestId ||= requestAnimationFrame(renderDraftFrame);
}

function renderDraftFrame() {
  frameRequestId = 0;
  const view = getView(), screenPoints = shapes.points.map(point => view.project(point));
  if (view.side === 0) return;
  const limitRatio = (ratio, maxPixels) => Math.min(ratio, Math.sqrt(maxPixels / (view.width * view.height)));
  draftRasteriser.beginFrame(view, screenPoints, limitRatio(devicePixelRatio, maxDraftPixels));
  for (const kind of solidKinds) {
    runWithBudget(rasteriseShapes(draftRasteriser, [kind]), kind === "tubes" ? draftBudget : draftBudget / 2);
  }
  composeFrame(draftRasteriser);
  timerId = setTimeout(() => {
    finalRasteriser.beginFrame(view, screenPoints, limitRatio(Math.max(2, devicePixelRatio), maxFinalPixels));
    renderFinalFrame(rasteriseShapes(finalRasteriser, solidKinds));
  }, idleDelay);
}

function renderFinalFrame(task) {
  if (runWithBudget(task, sliceBudget)) {
    composeFrame(finalRasteriser);
    canvas.setAttribute("aria-busy", "false");
  } else {
    timerId = setTimeout(renderFinalFrame, 0, task);
  }
}

// rasteriseShapes draws the shapes of the given kinds, and yields after every 64.
function* rasteriseShapes(rasteriser, kinds) {
  for (const kind of kinds) {
    const method = { spheres: "drawSphere", cubes: "drawCube", arrows: "drawArrow", tubes: "drawTube" }[kind];
    for (const [i, shape] of shapes[kind].entries()) {
      rasteriser[method](shape);
      if (i % 64 === 63) yield;
    }
  }
}

// runWithBudget advances the generator task for about budget milliseconds, and reports whether it finished.
function runWithBudget(task, budget) {
  for (const deadline = performance.now() + budget; performance.now() < deadline;) {
    if (task.next().done) return true;
  }
  return false;
}

// composeFrame draws polygons and lines under the solids, where they cannot be mistaken for gaps, and rings and labels
// over them.
function composeFrame(rasteriser) {
  const { view, screenPoints, pixelRatio } = rasteriser, context = canvas.getContext("2d");
  canvas.width = Math.round(view.width * devicePixelRatio);
  canvas.height = Math.round(view.height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineCap = context.lineJoin = "round";
  const buildPath = indices => {
    context.beginPath();
    for (const i of indices) context.lineTo(screenPoints[i].x, screenPoints[i].y);
  };
  for (const { style, indices } of shapes.polygons) {
    buildPath(indices);
    context.fillStyle = formatColour(style.colour);
    context.fill();
  }
  for (const { style, indices } of shapes.lines) {
    buildPath(indices);
    context.lineWidth = 2 * view.projectLineRadius(style.radius);
    context.strokeStyle = formatColour(style.colour);
    context.stroke();
  }
  const solids = rasteriser.endFrame();
  context.drawImage(solids, 0, 0, solids.width / pixelRatio, solids.height / pixelRatio);
  for (const { style, indices } of shapes.spheres) {
    const centre = screenPoints[indices[0]];
    if (style.dash) drawDashedRing(context, centre, view.projectRadius(style.radius, centre), style.dash);
  }
  drawLabels(context, view, screenPoints, rasteriser === draftRasteriser);
  for (const { style, indices } of shapes.rings) {
    const radius = Math.max(style.radius * minRingRadius, view.projectRingRadius(style.radius));
    drawFaultRing(context, screenPoints[indices[0]], radius, style.colour);
  }
}

function drawDashedRing(context, { x, y }, radius, dash) {
  context.save();
  Object.assign(context, { lineWidth: radius / 6, lineCap: "butt", strokeStyle: getComputedStyle(canvas).color });
  context.setLineDash(dash.map(length => length * context.lineWidth));
  context.beginPath();
  context.arc(x, y, 1.6 * radius, 0, 2 * Math.PI);
  context.stroke();
  context.restore();
}

// drawFaultRing draws a fault marker. Its outline in the background colour separates it from faulty edges.
function drawFaultRing(context, { x, y }, radius, colour) {
  const circles = [[0.88, 0.42, drawing.background], [0.88, 0.24, colour], [0.1, 0.2, colour]];
  for (const [radiusScale, widthScale, strokeColour] of circles) {
    context.beginPath();
    context.arc(x, y, radiusScale * radius, 0, 2 * Math.PI);
    context.lineWidth = widthScale * radius;
    context.strokeStyle = formatColour(strokeColour);
    context.stroke();
  }
}

function handleResize() {
  initialCamera = computeInitialCamera(canvas.clientWidth || 1, canvas.clientHeight || 1);
  setCamera(userCamera);
}

handleResize();
new ResizeObserver(handleResize).observe(canvas);

