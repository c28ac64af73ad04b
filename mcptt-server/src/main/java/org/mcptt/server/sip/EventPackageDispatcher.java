package org.mcptt.server.sip;

import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.transaction.ServerTransaction;

/** Hands a PUBLISH or SUBSCRIBE to the handler of its event package. */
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

    static String nameIn(String event) {
        return Syntax.withoutParameters(event).toLowerCase(Locale.ROOT);
    }
}
