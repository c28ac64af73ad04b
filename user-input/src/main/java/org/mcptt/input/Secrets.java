package org.mcptt.input;

import java.nio.file.Path;

/** Reads a secret that is given inline, in an environment variable or in a file. No error message quotes the secret. */
public final class Secrets {
    private Secrets() {}

    /**
     * Reads a node that is the secret itself, {@code {env: NAME}} or {@code {file: PATH}}. The result is never empty.
     */
    public static String read(YamlNode node) {
        String secret = node.isMapping() ? fetch(node) : node.text();
        if (secret.isEmpty()) {
            throw node.error("a value is missing");
        }
        return secret;
    }

    private static String fetch(YamlNode node) {
        if (node.entries().size() != 1
                || (node.find("env").isEmpty() && node.find("file").isEmpty())) {
            // Avoid the usual "unknown key" message: a password in braces is parsed as a key, and would be quoted.
            throw node.error("write {env: NAME}, {file: PATH}, or the secret itself in quotes");
        }
        return node.find("env").map(Secrets::fromEnvironment).orElseGet(() -> fromFile(node.get("file")));
    }

    private static String fromEnvironment(YamlNode node) {
        String name = node.text().strip();
        String value = System.getenv(name);
        if (value == null || value.isEmpty()) {
            throw node.error("the environment variable " + name + (value == null ? " is not set" : " is empty"));
        }
        return value;
    }

    private static String fromFile(YamlNode node) {
        Path file = node.file();
        String text;
        try {
            text = TextFile.read(file).replaceFirst("\\n+\\z", "");
        } catch (InputException e) {
            throw node.error(String.valueOf(e.getMessage()));
        }
        if (text.isEmpty() || text.contains("\n")) {
            throw node.error(file + (text.isEmpty() ? " is empty" : " has more than one line"));
        }
        return text;
    }
}
