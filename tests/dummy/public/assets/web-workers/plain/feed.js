for (const message of [true, false, null, 0, undefined, 'last']) {
  self.postMessage(message);
}
