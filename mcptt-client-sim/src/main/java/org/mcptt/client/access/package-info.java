/**
 * Handles access to the MCPTT service: registration, service authorisation and publication of settings (TS 24.379 7).
 */
@NullMarked
package org.mcptt.client.access;

import org.jspecify.annotations.NullMarked;
