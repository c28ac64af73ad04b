package org.mcptt.floor.packet;

import java.util.List;

/** The Track Info field. It holds routing information that must be copied from a request into the reply. */
public record TrackInfo(boolean queueing, String participantType, List<Long> references) {
    public TrackInfo {
        references = List.copyOf(references);
    }
}
