package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A minimal HTTP/1.0 client that writes its requests as text, so that a test can send any header. */
record Http(InetSocketAddress server) {
    record Answer(int status, String head, String body) {
        JsonNode json() {
            try {
                return new ObjectMapper().readTree(body);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        byte[] octets() {
            return body.getBytes(StandardCharsets.ISO_8859_1);
        }
    }

    Answer ask(String methodAndPath, String body, String... headers) {
        try (Socket socket = new Socket(server.getAddress(), server.getPort())) {
            socket.getOutputStream()
                    .write((methodAndPath + " HTTP/1.0\r\n"
                                    + Stream.of(headers)
                                            .map(line -> line + "\r\n")
                                            .collect(Collectors.joining()) + "Content-Length: " + body.length()
                                    + "\r\n\r\n" + body)
                            .getBytes(UTF_8));
            String[] parts = new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1)
                    .split("\r\n\r\n", 2);
            return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends a request without a body, and expects a 200. */
    Answer ask(String methodAndPath) {
        Answer answer = ask(methodAndPath, "");
        assertThat(answer.status()).as("%s: %s", methodAndPath, answer.body()).isEqualTo(200);
        return answer;
    }

    JsonNode get(String path) {
        return ask("GET " + path).json();
    }
}
