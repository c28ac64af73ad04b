/** Floor control between two clients with no server (TS 24.380 clause 7). Pure: time and output are handed in. */
@NullMarked
package org.mcptt.floor.offnetwork;

import org.jspecify.annotations.NullMarked;
