package org.mcptt.server.media;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.support.WireName;

/**
 * What the media layer knows about a party to a call.
 * @param floorPriority the highest floor priority that the party may request
 * @param address the source address of the party's signalling, unless a proxy hides it
 */
@WireName("Talker")
public record MediaParty(
        String mcpttId, int floorPriority, @Nullable InetAddress address) {}
