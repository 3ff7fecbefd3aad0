// What every console page gains from a browser. Each page works without it.

import "./fill.js";
import "./keys.js";
import "./lapse.js";
import "./live.js";
import "./panels.js";
