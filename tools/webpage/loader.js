// The compressed WebAssembly module follows this script in parts, so that the page can show download progress. The
// parts form a few blocks, each of which is decompressed in its own worker while the next one loads.
let program;

function startLoading(compressedSize, size) {
  const noopLoader = { addPart() {}, endBlock() {}, finish() {} };
  if (!globalThis.WebAssembly) {
    page.showError("This browser is too old for grid3d, or has WebAssembly switched off.");
    return noopLoader;
  }
  if (!page.context) {
    page.showError("grid3d needs WebGL2, and this browser has none. Switch on graphics acceleration in its settings, " +
      "try another browser, or use the desktop program.");
    return noopLoader;
  }
  const bytes = new Uint8Array(size), blocks = [];
  let parts = [], receivedSize = 0, nextOffset = 0, decodedSize = 0, isComplete = false;
  const updateProgress = () => page.showProgress(isComplete ? "Starting…" : "Loading…",
    0.6 * receivedSize / compressedSize + 0.3 * decodedSize / size);
  updateProgress();
  addEventListener("load", () => isComplete || page.showError("This copy of grid3d is truncated. Download it again."));
  return {
    addPart() {
      const part = document.currentScript.previousElementSibling;
      parts.push(part.textContent);
      receivedSize += 0.75 * part.textContent.length;
      part.remove();
      updateProgress();
    },
    endBlock(length) {
      const offset = nextOffset;
      blocks.push(decodeBlockInWorker(parts, length).then(block => {
        bytes.set(block, offset);
        decodedSize += length;
        if (isComplete) updateProgress();
      }));
      parts = [];
      nextOffset += length;
    },
    finish() {
      isComplete = true;
      Promise.all(blocks).then(() => runProgram(bytes))
        .catch(error => page.showError(`grid3d could not start: ${error.message}`));
    },
  };
}

// decodeBlock returns the length decompressed bytes of a block, given its base64-encoded parts.
function decodeBlock(parts, length) {
  const binary = parts.map(atob).join(""), compressed = new Uint8Array(binary.length), block = new Uint8Array(length);
  for (let i = 0; i < binary.length; i++) compressed[i] = binary.charCodeAt(i);
  decodeLZMA(compressed, block);
  return block;
}

// decodeBlockInWorker runs decodeBlock in a worker, or on the main thread if workers are blocked.
function decodeBlockInWorker(parts, length) {
  const source = `${decodeLZMA}\n${decodeBlock}
    onmessage = ({ data }) => { const block = decodeBlock(...data); postMessage(block, [block.buffer]); close(); };`;
  return new Promise((resolve, reject) => {
    const worker = new Worker(URL.createObjectURL(new Blob([source])));
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = reject;
    worker.postMessage([parts, length]);
  }).catch(() => decodeBlock(parts, length));
}

async function runProgram(bytes) {
  const go = new Go();
  go.env = { GOGC: "off" }; // until the viewer has started; see its Run
  go.exit = code => code && page.showError("grid3d has stopped, possibly out of memory. Reload the page.");
  program = await WebAssembly.compile(bytes);
  go.run(await WebAssembly.instantiate(program, go.importObject));
}

const idleWorkers = new Map(); // worker -> the idle timer that terminates it
let workerSource;

// sendWorkerRequest sends request to the program, started with argument in a worker, and passes the reply to
// onReply. It returns a function that terminates the worker.
function sendWorkerRequest(argument, request, onReply) {
  workerSource ??= URL.createObjectURL(new Blob([getElement("#runtime").text, getElement("#worker").text]));
  let [worker] = idleWorkers.keys();
  clearTimeout(idleWorkers.get(worker));
  idleWorkers.delete(worker);
  const stop = () => {
    idleWorkers.delete(worker);
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  const finish = reply => {
    if (reply.failure) stop();
    else idleWorkers.set(worker, setTimeout(stop, 5000));
    onReply(reply);
  };
  try {
    worker ??= new Worker(workerSource);
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = error => finish({ failure: error.message ?? "this page is not permitted to start a worker" });
    worker.postMessage({ program, argument, request }, [request.buffer]);
  } catch (error) {
    onReply({ failure: String(error) });
  }
  return stop;
}
