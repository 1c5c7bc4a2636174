// The storage of recovery copies; see Storage in package recovery. A file is an IndexedDB record { bytes, modified }
// with the key [slot id, file name].
var recoveryStore = (() => {
  const storeName = "grid3d-recovery";

  // runTransaction resolves, once it has committed, with the result of the request that makeRequest returns. No
  // connection outlives its transaction, so clearing the site's data does not break later ones.
  async function runTransaction(mode, makeRequest) {
    let database;
    try {
      database = await new Promise((resolve, reject) => {
        const openRequest = indexedDB.open(storeName, 1);
        openRequest.onupgradeneeded = () => openRequest.result.createObjectStore("files");
        openRequest.onsuccess = () => resolve(openRequest.result);
        openRequest.onerror = () => reject(openRequest.error);
      });
      return await new Promise((resolve, reject) => {
        const transaction = database.transaction("files", mode);
        const request = makeRequest(transaction.objectStore("files"));
        transaction.oncomplete = () => resolve(request?.result);
        transaction.onabort = () => reject(transaction.error);
      });
    } catch (error) {
      throw describeError(error);
    } finally {
      database?.close();
    }
  }

  function describeError(error) {
    if (error?.name === "QuotaExceededError") return "the browser's storage is full";
    if (error?.name === "SecurityError") return "the browser denies this page storage";
    return `the browser's storage failed (${error})`;
  }

  // tryWebLock and tryChannelLock resolve with a function that releases the lock, or with null if another tab
  // holds it.
  function tryWebLock(name) {
    return new Promise((resolve, reject) => {
      const request = navigator.locks.request(name, { ifAvailable: true }, lock => {
        if (!lock) return resolve(null);
        return new Promise(release => resolve(() => (release(), request)));
      });
      request.catch(error => reject(describeError(error)));
    });
  }

  // A page served over plain http has no Web Locks. There, the holder of a lock answers queries on a channel.
  function tryChannelLock(name) {
    const replyTimeoutMs = 500, channel = new BroadcastChannel(name);
    return new Promise(resolve => {
      const timer = setTimeout(() => {
        channel.onmessage = ({ data }) => data === "query" && channel.postMessage("locked");
        resolve(() => channel.close());
      }, replyTimeoutMs);
      channel.onmessage = () => { // a reply, or the query of a tab that wants the lock too
        clearTimeout(timer);
        channel.postMessage("locked");
        channel.close();
        resolve(null);
      };
      channel.postMessage("query");
    });
  }

  return {
    async listSlots() {
      const keys = await runTransaction("readonly", store => store.getAllKeys());
      return [...new Set(keys.map(([id]) => id))];
    },
    // lockSlot resolves with null if another tab holds the slot.
    async lockSlot(id) {
      const lockName = `${storeName}-${id}`, loadedPaths = [];
      const release = await (navigator.locks ? tryWebLock : tryChannelLock)(lockName);
      return release && {
        writeFiles: contents => runTransaction("readwrite", store => {
          for (const [name, bytes] of Object.entries(contents)) store.put({ bytes, modified: Date.now() }, [id, name]);
        }),
        // loadFile copies a file, if it exists, to memoryFiles, and resolves with its path there.
        async loadFile(name) {
          const path = `${lockName}-${name}`, record = await runTransaction("readonly", store => store.get([id, name]));
          if (record) createFile(path, record.bytes).modified = record.modified;
          loadedPaths.push(path);
          return path;
        },
        // An array sorts after every string, so the range has every file name.
        removeFiles: () => runTransaction("readwrite", store => store.delete(IDBKeyRange.bound([id], [id, []]))),
        async unlock() {
          for (const path of loadedPaths) memoryFiles.delete(path);
          await release();
        },
      };
    },
  };
})();
