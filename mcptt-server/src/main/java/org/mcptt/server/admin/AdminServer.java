package org.mcptt.server.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.StringWriter;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.mcptt.server.call.Outcome;
import org.mcptt.sip.transport.Addresses;

/** Health and counts over HTTP. It starts last and stops first, so that to answer at all is to be ready. */
public final class AdminServer implements AutoCloseable {
    private final HttpServer http;
    private final Supplier<Status> status;
    private final ExecutorService threads = Executors.newFixedThreadPool(4);

    public AdminServer(InetSocketAddress address, Supplier<Status> status) throws IOException {
        this.status = status;
        try {
            http = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new IOException("cannot listen on " + Addresses.text(address) + ": " + e.getMessage(), e);
        }
        http.createContext("/", this::serve);
        http.setExecutor(threads);
        http.start();
    }

    public InetSocketAddress address() {
        return http.getAddress();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!exchange.getRequestMethod().equals("GET")
                    && !exchange.getRequestMethod().equals("HEAD")) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                send(exchange, 405, "{\"error\":\"only GET is served\"}");
                return;
            }
            switch (exchange.getRequestURI().getPath()) {
                case "/health", "/ready" -> send(exchange, 200, "{\"status\":\"ok\"}");
                case "/api/status" -> send(exchange, 200, json(status.get()));
                default -> send(exchange, 404, "{\"error\":\"the paths are /health, /ready and /api/status\"}");
            }
        }
    }

    private static void send(HttpExchange exchange, int code, String json) throws IOException {
        byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : (json + "\n").getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(code, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    private static String json(Status status) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            out.writeStartObject();
            out.writeNumberField("registeredUsers", status.registeredUsers());
            out.writeNumberField("calls", status.calls());
            out.writeNumberField("busyUsers", status.busyUsers());
            out.writeNumberField("sessions", status.sessions());
            out.writeNumberField("dialogs", status.dialogs());
            out.writeNumberField("transactions", status.transactions());
            out.writeNumberField("mediaPorts", status.mediaPorts());
            out.writeObjectFieldStart("outcomes");
            for (Map.Entry<Outcome, Long> outcome : status.outcomes().entrySet()) {
                out.writeNumberField(outcome.getKey().toString(), outcome.getValue());
            }
            out.writeEndObject();
            out.writeNumberField("messagesDropped", status.messagesDropped());
            out.writeNumberField("packetsRelayed", status.packetsRelayed());
            out.writeNumberField("packetsDropped", status.packetsDropped());
            out.writeEndObject();
        }
        return text.toString();
    }

    @Override
    public void close() {
        http.stop(0);
        threads.shutdownNow();
    }
}
