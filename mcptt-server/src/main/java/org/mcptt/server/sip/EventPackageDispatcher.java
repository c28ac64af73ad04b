package org.mcptt.server.sip;

import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.transaction.ServerTransaction;

/** Passes a PUBLISH or SUBSCRIBE to the handler of its event package, and answers 489 if there is none. */
public record EventPackageDispatcher(Map<String, Consumer<ServerTransaction>> handlers)
        implements Consumer<ServerTransaction> {
    @Override
    public void accept(ServerTransaction transaction) {
        Consumer<ServerTransaction> handler =
                handlers.get(nameIn(transaction.request().header("Event").orElse("")));
        if (handler == null) {
            String served = String.join(", ", new TreeSet<>(handlers.keySet()));
            throw new BadMessageException(
                    489, "only these events are served: " + served, Headers.of("Allow-Events", served));
        }
        handler.accept(transaction);
    }

    /** Returns the package name from an Event header, in lower case. */
    static String nameIn(String event) {
        return Syntax.withoutParameters(event).toLowerCase(Locale.ROOT);
    }
}
