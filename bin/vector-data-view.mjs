#!/usr/bin/env node
import '../bundles/cli.mjs';
