'use strict';

module.exports = {
  extends: 'recommended',
  ignore: ['blueprints/**'],
};
