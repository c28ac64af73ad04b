package org.mcptt.server.media;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * A party, as far as its media is concerned.
 *
 * @param floorPriority the highest that it may ask for
 * @param address where its signalling comes from, if no proxy hides that
 */
@WireName("Talker")
public record MediaParty(
        String mcpttId, int floorPriority, @Nullable InetAddress address) {}
