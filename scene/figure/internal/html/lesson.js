// The player of a lesson, which replaces the page's drawing and text with those of a step.

// steps holds a pageContent of html.go for each step.
const steps = await unpackJSON(document.getElementById("steps").textContent);
const backButton = document.getElementById("back"), forwardButton = document.getElementById("forward");
let stepIndex = 0;

const getDirection = ({ Azimuth, Elevation, Roll }) => ({ Azimuth, Elevation, Roll });
const hasSameDirection = (a, b) => Object.keys(getDirection(a)).every(angle => a[angle] === b[angle]);

// showStep shows the step at index, clamped to the valid range. It keeps the direction that the user has chosen, unless
// the step has its own, as a flat sketch does.
async function showStep(index) {
  const step = steps[stepIndex = clamp(index, 0, steps.length - 1)];
  const stepShapes = await unpackShapes(step.drawing.shapes);
  if (step !== steps[stepIndex]) return; // a later call has superseded this one
  const previousCamera = initialCamera, chosenDirection = userCamera && getDirection(userCamera);
  [drawing, constants, shapes] = [step.drawing, step.drawing.constants, stepShapes];
  for (const id of ["heading", "text", "chart", "note"]) document.getElementById(id).innerHTML = step[id];
  document.querySelector("footer").scrollTop = 0;
  document.querySelector("output").value = `${stepIndex + 1} / ${steps.length}`;
  backButton.setAttribute("aria-disabled", stepIndex === 0);
  forwardButton.setAttribute("aria-disabled", stepIndex === steps.length - 1);
  document.title = document.getElementById("heading").textContent || document.title;
  canvas.setAttribute("aria-label", document.title);
  visibleLabels = new Set();
  userCamera = null;
  handleResize();
  if (chosenDirection && hasSameDirection(previousCamera, initialCamera)) {
    setCamera({ ...initialCamera, ...chosenDirection });
  }
}

backButton.addEventListener("click", () => showStep(stepIndex - 1));
forwardButton.addEventListener("click", () => showStep(stepIndex + 1));

// The listener captures, so that the arrow keys reach the canvas, which orbits, only with Shift.
addEventListener("keydown", event => {
  const isOnButton = event.target instanceof HTMLButtonElement;
  const offset = {
    ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Backspace: -1, ArrowRight: 1, ArrowDown: 1, PageDown: 1,
    ...isOnButton ? {} : { " ": 1, Enter: 1 },
  }[event.key];
  if (!offset || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  showStep(stepIndex + offset);
}, { capture: true });

await showStep(0);
