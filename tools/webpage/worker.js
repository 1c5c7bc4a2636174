// A worker replaces a child process: it starts the program with an argument, and forwards each request to serve.
let started = false;
onmessage = async ({ data: { program, argument, request } }) => {
  try {
    if (!started) {
      const go = new Go();
      go.argv = ["grid3d", argument];
      go.run(await WebAssembly.instantiate(program, go.importObject));
      started = true;
    }
    const response = serve(request);
    postMessage(response === undefined ? { failure: "the worker ran out of memory" } : { response });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
