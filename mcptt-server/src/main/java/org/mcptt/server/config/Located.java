package org.mcptt.server.config;

import org.mcptt.input.Location;

/** A setting with its file and line, so that an error found later (a port in use, for example) can point to it. */
public record Located<T>(T value, Location location) {}
