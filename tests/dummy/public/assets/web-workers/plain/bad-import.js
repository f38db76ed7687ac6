importScripts('not-there.js');
