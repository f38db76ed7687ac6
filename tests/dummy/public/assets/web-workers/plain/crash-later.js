self.postMessage(true);
setTimeout(() => {
  throw new Error('later');
});
