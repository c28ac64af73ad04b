/**
 * Emulates ProSe group member discovery, models A and B, over UDP. The message format is this project's own, because
 * there is no standard one over IP.
 */
@NullMarked
package org.mcptt.client.offnetwork.discovery;

import org.jspecify.annotations.NullMarked;
