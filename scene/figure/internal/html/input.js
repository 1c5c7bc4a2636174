// One pointer orbits the camera, or pans it with Shift or a secondary button. Two pointers pan and zoom.

const degreesPerViewport = 220, wheelZoomRate = 0.002, pinchZoomRate = 0.01, degreesPerKey = 6, zoomPerKey = 1.25;
const pointers = new Map();

const getPosition = event => ({ x: event.offsetX, y: event.offsetY });
const zoomBy = (factor, { x, y }) => setCamera(zoomCamera(getCamera(), getView(), factor, x, y));
const panBy = (dx, dy) => setCamera(panCamera(getCamera(), getView(), dx, dy));

canvas.addEventListener("pointerdown", event => {
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, getPosition(event));
});

for (const eventType of ["pointerup", "pointercancel"]) {
  canvas.addEventListener(eventType, event => pointers.delete(event.pointerId));
}

canvas.addEventListener("pointermove", event => {
  const from = pointers.get(event.pointerId), to = getPosition(event);
  if (!from || from.x === to.x && from.y === to.y) return;
  pointers.set(event.pointerId, to);
  const dx = to.x - from.x, dy = to.y - from.y, other = [...pointers.values()].find(position => position !== to);
  if (other) {
    const measureSpan = position => Math.max(1, Math.hypot(position.x - other.x, position.y - other.y));
    panBy(dx / 2, dy / 2);
    zoomBy(measureSpan(to) / measureSpan(from), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
  } else if (event.shiftKey || event.buttons > 1) {
    panBy(dx, dy);
  } else {
    const degreesPerPixel = degreesPerViewport / Math.min(canvas.clientWidth, canvas.clientHeight);
    setCamera(orbitCamera(getCamera(), -dx * degreesPerPixel, dy * degreesPerPixel));
  }
});

// Browsers report a touchpad pinch as a wheel event with ctrlKey set.
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  const pixels = event.deltaY * [1, 30, 400][event.deltaMode];
  zoomBy(Math.exp(-clamp(pixels * (event.ctrlKey ? pinchZoomRate : wheelZoomRate), -0.7, 0.7)), getPosition(event));
}, { passive: false });

canvas.addEventListener("keydown", event => {
  const orbitBy = (azimuth, elevation) =>
    setCamera(orbitCamera(getCamera(), azimuth * degreesPerKey, elevation * degreesPerKey));
  const zoomAtCentre = factor => zoomBy(factor, { x: canvas.clientWidth / 2, y: canvas.clientHeight / 2 });
  const action = {
    ArrowLeft: () => orbitBy(1, 0), ArrowRight: () => orbitBy(-1, 0),
    ArrowUp: () => orbitBy(0, -1), ArrowDown: () => orbitBy(0, 1),
    "+": () => zoomAtCentre(zoomPerKey), "=": () => zoomAtCentre(zoomPerKey), "-": () => zoomAtCentre(1 / zoomPerKey),
    Home: () => setCamera(null),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

canvas.addEventListener("contextmenu", event => event.preventDefault());
canvas.addEventListener("dblclick", () => setCamera(null));
resetButton.addEventListener("click", () => setCamera(null));
