package org.mcptt.floor.packet;

import java.util.List;

/** The Track Info field: a route that the reply to a request must carry back. */
public record TrackInfo(boolean queueing, String participantType, List<Long> references) {
    public TrackInfo {
        references = List.copyOf(references);
    }
}
