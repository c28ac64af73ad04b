/** The way to the service: registration, authorisation and settings (TS 24.379 7). */
@NullMarked
package org.mcptt.client.access;

import org.jspecify.annotations.NullMarked;
