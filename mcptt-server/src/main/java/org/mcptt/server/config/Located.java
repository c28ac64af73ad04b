package org.mcptt.server.config;

import org.mcptt.input.Location;

/** A setting that can still prove wrong when it is used, with the place to blame. */
public record Located<T>(T value, Location location) {}
