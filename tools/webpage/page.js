// The page's API for the viewer: DOM operations that are shorter in JavaScript than through syscall/js.
const getElement = selector => document.querySelector(selector);

var page = {
  canvas: getElement("canvas"),
  context: getElement("canvas").getContext("webgl2", { alpha: false, antialias: false, depth: false }),

  showProgress(text, fraction) {
    getElement("#status").textContent = text;
    getElement("progress").value = fraction;
  },
  hideOverlay() { getElement("#overlay").hidden = true; },
  showError(text) {
    getElement("#status").textContent = text;
    getElement("progress").hidden = true;
    getElement("#overlay").hidden = false;
  },

  showContextLoss(lost, unsaved, message, isError) {
    const wasHidden = getElement("#contextLoss").hidden;
    getElement("#contextLoss").hidden = !lost;
    if (!lost) return;
    getElement("#unsavedNote").hidden = !unsaved;
    const notice = getElement("#notice");
    if (notice.textContent !== message) notice.textContent = message;
    notice.classList.toggle("error", isError);
    if (wasHidden) getElement("#save").focus();
  },
  onSaveButton(callback) { getElement("#save").addEventListener("click", () => callback()); },

  // A hidden tab gets no animation frames, so a 250 ms timer ensures that task results are still processed.
  requestFrame(callback) {
    const runOnce = () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
      callback();
    };
    const frame = requestAnimationFrame(runOnce), timer = setTimeout(runOnce, 250);
  },

  // fitCanvas resizes the drawing buffer to the element, and returns the number of buffer pixels per CSS pixel.
  fitCanvas() {
    const { canvas, context } = page, { width, height } = canvas.getBoundingClientRect();
    page.maxCanvasSide ||= Math.min(context.getParameter(context.MAX_RENDERBUFFER_SIZE),
      context.getParameter(context.MAX_TEXTURE_SIZE)); // 0 while the context is lost
    if (!page.maxCanvasSide) return 0;
    const ratio = Math.min(devicePixelRatio, page.maxCanvasSide / Math.max(width, height));
    for (const [side, length] of Object.entries({ width, height })) {
      if (canvas[side] !== Math.round(length * ratio)) canvas[side] = Math.round(length * ratio);
    }
    return ratio;
  },
  onResize(callback) {
    new ResizeObserver(() => callback()).observe(page.canvas);
    const watchPixelRatio = () => matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => {
      watchPixelRatio();
      callback();
    }, { once: true });
    watchPixelRatio();
  },
  setFullScreen(fullScreen) {
    if (fullScreen) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  },

  // Debounced by 200 ms: browsers rate-limit history.replaceState, and a slider changes the fragment on every move.
  setFragment(fragment) {
    clearTimeout(page.fragmentTimer);
    const prevHash = location.hash;
    page.fragmentTimer = setTimeout(() => {
      const url = location.href.split("#")[0] + (fragment && "#" + fragment);
      if (location.hash === prevHash) history.replaceState(null, "", url);
    }, 200);
  },

  // If localStorage is denied, settings last only until the page is closed.
  loadSettings() {
    try { return localStorage.getItem("grid3d") ?? ""; } catch { return ""; }
  },
  saveSettings(settings) {
    try { localStorage.setItem("grid3d", settings); } catch {}
  },

  showKeyNote(show) { getElement("#keyNote").hidden = !show; },
  setTyping(typing) {
    if (page.isDialogOpen() || typing === (document.activeElement === getElement("#text"))) return;
    if (typing) getElement("#text").focus();
    else getElement("#text").blur();
  },
  onText(callback) {
    const field = getElement("#text"), forwardText = event => {
      if (event.isComposing) return;
      callback(field.value);
      field.value = "";
    };
    field.addEventListener("input", forwardText);
    field.addEventListener("compositionend", forwardText);
  },
  setClipboard(text) {
    // A page served over plain http has no navigator.clipboard, but document.execCommand still works.
    const copyWithEvent = () => {
      const setClipboardData = event => {
        event.preventDefault();
        event.clipboardData.setData("text/plain", text);
      };
      addEventListener("copy", setClipboardData);
      document.execCommand("copy");
      removeEventListener("copy", setClipboardData);
    };
    if (navigator.clipboard) navigator.clipboard.writeText(text).catch(copyWithEvent);
    else copyWithEvent();
  },
  onPaste(callback) {
    addEventListener("paste", event => {
      if (page.isDialogOpen() || event.clipboardData.files.length) return;
      event.preventDefault();
      callback(event.clipboardData.getData("text/plain"));
    });
  },

  // A file callback receives {names}, {failure}, or no names if the user has cancelled.
  async importFiles(fileList, callback) {
    const files = [...fileList];
    for (const file of files) {
      try {
        createFile(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        return callback({ failure: `cannot read ${file.name}: ${error.message}` });
      }
    }
    callback({ names: files.map(file => file.name) });
  },
  onFile(callback) {
    addEventListener("dragover", event => event.preventDefault());
    for (const [eventType, dataProperty] of [["drop", "dataTransfer"], ["paste", "clipboardData"]]) {
      addEventListener(eventType, event => {
        if (!event[dataProperty].files.length) return;
        event.preventDefault();
        page.importFiles(event[dataProperty].files, callback);
      });
    }
  },
  pickFile(callback) {
    const picker = getElement("#picker");
    picker.value = "";
    picker.onchange = picker.oncancel = () => {
      picker.onchange = picker.oncancel = null;
      page.importFiles(picker.files, callback);
    };
    picker.click();
  },
  isDialogOpen: () => getElement("dialog").open,
  promptFileName(title, buttonLabel, defaultName, callback) {
    const dialog = getElement("dialog"), name = getElement("#name");
    getElement("#question").textContent = title;
    getElement("#accept").textContent = buttonLabel;
    name.value = defaultName;
    dialog.returnValue = "";
    dialog.onclose = () => callback(dialog.returnValue === "accept" ? { names: [name.value.trim()].filter(Boolean) } : {});
    dialog.showModal();
    name.setSelectionRange(0, defaultName.lastIndexOf("."));
  },
  nextDownloadTime: 0,
  download(path) {
    const name = path.split("/").pop(), file = memoryFiles.get(name), link = document.createElement("a");
    const content = new Blob([file.bytes.subarray(0, file.size)], { type: "application/octet-stream" });
    link.href = URL.createObjectURL(content);
    link.download = name;
    // Chromium drops all but ten of the downloads that start within a second.
    const interval = 200, now = performance.now(), delay = Math.max(0, page.nextDownloadTime - now);
    page.nextDownloadTime = now + delay + interval;
    setTimeout(() => link.click(), delay);
    setTimeout(() => URL.revokeObjectURL(link.href), delay + 60000);
  },
};

page.canvas.addEventListener("webglcontextlost", event => event.preventDefault()); // permits restoration
page.canvas.addEventListener("contextmenu", event => event.preventDefault());
page.canvas.addEventListener("mousedown", event => event.preventDefault()); // keeps the focus in a text field
page.canvas.addEventListener("pointerdown", event => page.canvas.setPointerCapture(event.pointerId));
