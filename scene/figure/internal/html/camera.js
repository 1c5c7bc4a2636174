// The camera and projection use the formulas of package scene, with the values in constants.go.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const computeRollSinCos = camera => [Math.sin, Math.cos].map(f => f(camera.Roll * Math.PI / 180));
const clamp = (x, low, high) => Math.max(low, Math.min(high, x));

// Projection maps scene space to a viewport in CSS pixels, with y pointing down.
class Projection {
  constructor(camera, width, height) {
    const azimuth = camera.Azimuth * Math.PI / 180, elevation = camera.Elevation * Math.PI / 180;
    const sinA = Math.sin(azimuth), cosA = Math.cos(azimuth), sinE = Math.sin(elevation), cosE = Math.cos(elevation);
    const side = Math.min(width, height) * (camera.sideRatio ?? 1);
    Object.assign(this, { width, height, side, target: camera.Target });
    const right = [cosA, sinA, 0], up = [-sinA * sinE, cosA * sinE, cosE], [sinR, cosR] = computeRollSinCos(camera);
    this.right = right.map((c, i) => cosR * c + sinR * up[i]);
    this.up = up.map((c, i) => cosR * c - sinR * right[i]);
    this.toEye = [sinA * cosE, -cosA * cosE, sinE];
    this.convergence = camera.Orthographic ? 0 : constants.convergence;
    this.scale = camera.Zoom * this.side / 2;
    this.unclampedUnit = drawing.unit * this.scale;
    this.unit = Math.max(constants.minUnit, Math.min(this.unclampedUnit, constants.maxUnitFraction * this.side));
    this.thinRadius = constants.thinRadiusFraction * this.side;
  }

  // project returns the screen point of a scene point: its position, depth and perspective scale.
  project(point) {
    const v = [point[0] - this.target[0], point[1] - this.target[1], point[2] - this.target[2]];
    const depth = -dot(v, this.toEye), scale = 1 / (1 + depth * this.convergence), pixelScale = scale * this.scale;
    const x = this.width / 2 + dot(v, this.right) * pixelScale, y = this.height / 2 - dot(v, this.up) * pixelScale;
    return { x, y, depth, scale };
  }

  // unproject returns the scene point at the pixel (x, y) and the depth of the target.
  unproject(x, y) {
    const right = (x - this.width / 2) / this.scale, up = (this.height / 2 - y) / this.scale;
    return this.target.map((c, i) => c + right * this.right[i] + up * this.up[i]);
  }

  // projectRadius returns the radius in pixels of a shape at screenPoint. A shape below thinRadius keeps growing with
  // the zoom after unit has reached its maximum.
  projectRadius(radius, screenPoint) {
    const atTarget = Math.max(radius * this.unit, Math.min(radius * this.unclampedUnit, this.thinRadius));
    return Math.max(constants.minPixelRadius, atTarget * screenPoint.scale);
  }

  // projectLineRadius returns half the width in pixels of one of shapes.lines.
  projectLineRadius(radius) {
    return Math.max(constants.minPixelRadius, radius * constants.lineRadiusFraction * this.side);
  }

  // projectRingRadius returns the outer radius in pixels of one of shapes.rings.
  projectRingRadius(radius) {
    return radius * constants.ringRadiusFraction * this.side;
  }
}

// selectLayout returns the largest of drawing.layouts that the viewport contains at nearly the largest scale, and the
// factor that magnifies it to fill the viewport.
function selectLayout(width, height) {
  let selected, maxScale = 0;
  for (const layout of drawing.layouts) {
    const factor = Math.min(width / layout.width, height / layout.height);
    const scale = factor * layout.camera.Zoom * Math.min(layout.width, layout.height);
    if (!selected || factor >= 1 && scale >= (1 - constants.scaleTolerance) * maxScale) {
      [selected, maxScale] = [{ layout, factor }, Math.max(maxScale, scale)];
    }
  }
  return selected;
}

// computeInitialCamera returns the camera that the page opens with, with its layout and the font size of its labels.
// sideRatio is the shorter side of the magnified layout over that of the viewport.
function computeInitialCamera(width, height) {
  const { layout, factor } = selectLayout(width, height);
  const sideRatio = factor * Math.min(layout.width, layout.height) / Math.min(width, height);
  return { ...layout.camera, sideRatio, layout, fontSize: factor * constants.labelFontSize };
}

// orbitCamera rotates camera by increments along the axes of the image, in degrees.
function orbitCamera(camera, horizontal, vertical) {
  const [sin, cos] = computeRollSinCos(camera);
  const azimuth = cos * horizontal - sin * vertical, elevation = sin * horizontal + cos * vertical;
  return { ...camera, Azimuth: camera.Azimuth + azimuth, Elevation: clamp(camera.Elevation + elevation, -90, 90) };
}

function lookAt(camera, target) {
  const factor = Math.min(1, constants.maxTargetDistance / Math.hypot(...target));
  return { ...camera, Target: target.map(c => c * factor) };
}

function panCamera(camera, view, dx, dy) {
  return lookAt(camera, view.unproject(view.width / 2 - dx, view.height / 2 - dy));
}

// zoomCamera zooms by factor about the pixel (x, y), at the depth of the nearest vertex. It moves the target towards
// that depth, so that a later orbit rotates about the visible part.
function zoomCamera(camera, view, factor, x, y) {
  const Zoom = clamp(camera.Zoom * factor, constants.minZoom, constants.maxZoom), ratio = camera.Zoom / Zoom;
  let depth = 0, minDistance = Infinity;
  for (const sphere of shapes.spheres) {
    const centre = view.project(shapes.points[sphere.indices[0]]), distance = Math.hypot(centre.x - x, centre.y - y);
    if (distance < minDistance) [depth, minDistance] = [centre.depth, distance];
  }
  const newDepth = depth * Math.min(1, ratio);
  const shift = 1 + depth * view.convergence - ratio * (1 + newDepth * view.convergence);
  const pivot = view.unproject(x, y);
  return lookAt({ ...camera, Zoom },
    view.target.map((c, i) => c + shift * (pivot[i] - c) - (depth - newDepth) * view.toEye[i]));
}

