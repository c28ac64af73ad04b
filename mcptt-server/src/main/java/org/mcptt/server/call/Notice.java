package org.mcptt.server.call;

import java.util.function.Consumer;
import org.mcptt.sip.body.Extras;
import org.mcptt.sip.message.SipResponse;

/**
 * What a re-INVITE of ours tells a party besides the media, such as that the other party has declared an emergency.
 *
 * @param requestsFloor whether its offer has an implicit floor request. That is only for a partner system which is the
 *     floor control server.
 * @param finalResponse receives the party's response
 */
public record Notice(Extras extras, boolean requestsFloor, Consumer<SipResponse> finalResponse) {
    /** The notice of a re-INVITE that concerns only the media. */
    static final Notice NONE = new Notice(Extras.NONE, false, response -> {});

    /** Returns a copy whose response also goes to {@code next}. */
    Notice andThen(Consumer<SipResponse> next) {
        return new Notice(extras, requestsFloor, finalResponse.andThen(next));
    }
}
