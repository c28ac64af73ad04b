/** Implements {@code mcptt demo}, in which clients make real calls that are drawn as ladder diagrams. */
@NullMarked
package org.mcptt.client.demo;

import org.jspecify.annotations.NullMarked;
