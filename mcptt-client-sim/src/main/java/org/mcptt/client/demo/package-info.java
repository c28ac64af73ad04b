/** A server and two clients that make calls, drawn as a call flow. */
@NullMarked
package org.mcptt.client.demo;

import org.jspecify.annotations.NullMarked;
