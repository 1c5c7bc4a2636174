// The script files are concatenated into one module, in the order of scriptNames in html.go.

// drawing is the pageData of html.go. lesson.js reassigns drawing, constants and shapes at each step.
let drawing = JSON.parse(document.getElementById("drawing").textContent);
let { constants } = drawing;

// unpackJSON is the inverse of packJSON in pack.go.
function unpackJSON(text) {
  const bytes = Uint8Array.from(atob(text), character => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// unpackShapes is the inverse of packShapes in pack.go. Each shape has a style, and indices into shapes.points.
async function unpackShapes(text) {
  const packed = await unpackJSON(text);
  const points = (packed.points[0] ?? []).map((_, i) => packed.axes.map((axis, a) => axis[packed.points[a][i]]));
  const shapes = { points, spheres: [], cubes: [], rings: [], tubes: [], arrows: [], lines: [], polygons: [] };
  for (const [kind, column] of Object.entries(packed.kinds)) {
    let nextNewIndex = column.firstIndex, index, cursor = 0;
    const readIndex = () => {
      const code = column.points[cursor++];
      index = code === 0 ? nextNewIndex++ : code === 1 ? index : code - 2;
      return index;
    };
    shapes[kind] = column.styles.map((styleIndex, i) => ({
      style: packed.styles[styleIndex], indices: Array.from({ length: column.pointCounts[i] }, readIndex),
    }));
  }
  for (const kind of ["spheres", "cubes", "tubes", "arrows"]) shuffle(shapes[kind]);
  return shapes;
}

// shuffle is a Fisher-Yates shuffle with a fixed seed. Every prefix of list is then a uniform sample.
function shuffle(list) {
  for (let i = list.length - 1, seed = 1; i > 0; i--) {
    seed = seed * 48271 % 2147483647;
    const j = seed % (i + 1);
    [list[i], list[j]] = [list[j], list[i]];
  }
}

let shapes = await unpackShapes(drawing.shapes);

