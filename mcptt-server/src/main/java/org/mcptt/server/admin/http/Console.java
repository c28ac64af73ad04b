package org.mcptt.server.admin.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.mcptt.server.admin.AdminException;

/** Serves the web console's static files. They contain no data, so they need no authorisation. */
final class Console {
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=utf-8",
            "js",
            "text/javascript; charset=utf-8",
            "css",
            "text/css; charset=utf-8",
            "svg",
            "image/svg+xml");

    private Console() {}

    static List<Route> routes() {
        return List.of(
                Route.of("GET /", exchange -> serve(exchange, "index.html")),
                Route.of("GET /console/{file}", exchange -> serve(exchange, exchange.pathVariable(0))));
    }

    private static void serve(Exchange exchange, String name) throws IOException {
        String type = name.matches("[a-z0-9-]+\\.[a-z]+") ? TYPES.get(name.substring(name.indexOf('.') + 1)) : null;
        try (InputStream file =
                type == null ? null : Console.class.getResourceAsStream("/org/mcptt/server/console/" + name)) {
            if (type == null || file == null) {
                throw AdminException.notFound("the console has no such file");
            }
            exchange.send(type, file.readAllBytes());
        }
    }
}
