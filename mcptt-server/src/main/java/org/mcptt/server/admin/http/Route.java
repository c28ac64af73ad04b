package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An HTTP method and a path, with the handler that serves them.
 * @param path the path in OpenAPI's form, with its variables in braces
 * @param parameters the query parameters that the route accepts
 */
record Route(String method, String path, Set<String> parameters, Handler handler) {
    /** Serves a request. */
    interface Handler {
        void serve(Exchange exchange) throws IOException;
    }

    /** Creates a route from a description such as {@code GET /api/users?q&limit}. */
    static Route of(String line, Handler handler) {
        List<String> words = List.of(line.split("[ ?&]", -1));
        return new Route(words.get(0), words.get(1), Set.copyOf(words.subList(2, words.size())), handler);
    }

    /** Returns the decoded values of the path's variables, or empty if the path does not match this route. */
    Optional<List<String>> match(String rawPath) {
        String[] wanted = path.split("/", -1);
        String[] given = rawPath.split("/", -1);
        List<String> variables = new ArrayList<>();
        if (wanted.length != given.length) {
            return Optional.empty();
        }
        for (int i = 0; i < wanted.length; i++) {
            if (wanted[i].startsWith("{") && !given[i].isEmpty()) {
                // In a path, a plus sign does not stand for a space: consider tel:+44.
                variables.add(URLDecoder.decode(given[i].replace("+", "%2B"), UTF_8));
            } else if (!wanted[i].equals(given[i])) {
                return Optional.empty();
            }
        }
        return Optional.of(variables);
    }
}
