package org.mcptt.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text files in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and with any line ending. */
public final class TextFile {
    private TextFile() {}

    /** Returns the file's text with {@code \n} line endings. Throws {@link InputException} if it cannot be read. */
    public static String read(Path file) {
        return decode(file.toString(), bytes(file));
    }

    /** Like {@link #read}, but for bytes from another source, such as standard input. */
    public static String decode(String name, byte[] bytes) {
        return decode(name, bytes, charsetOf(bytes), new Findings());
    }

    /** Reads the file, and records a warning if its encoding had to be guessed. */
    static String read(Path file, Findings findings) {
        byte[] bytes = bytes(file);
        return decode(file.toString(), bytes, charsetOf(bytes), findings);
    }

    static byte[] bytes(Path file) {
        Location whole = new Location(file.toString(), 0);
        try {
            return Files.readAllBytes(file);
        } catch (NoSuchFileException e) {
            throw whole.error("no such file");
        } catch (AccessDeniedException e) {
            throw whole.error("permission denied");
        } catch (IOException e) {
            throw whole.error(Files.isDirectory(file) ? "is a folder, not a file" : "cannot read: " + e.getMessage());
        }
    }

    static String decode(String name, byte[] bytes, Charset charset, Findings findings) {
        String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.equals("PK\3\4") || start.equals("\u00D0\u00CF\u0011\u00E0")) {
            throw new Location(name, 0).error("is a workbook or an archive, not text; save a sheet as CSV");
        }
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean broken = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString();
        if (broken) {
            Location location = new Location(name, lineAfter(text));
            if (!charset.equals(StandardCharsets.UTF_8)) {
                throw location.error("this line is not " + charset + " text; save the file as UTF-8");
            }
            text = Windows1252.decode(name, bytes);
            findings.remark(location, "not UTF-8, so read as Windows-1252; if that is wrong, save the file as UTF-8");
        }
        return withNewlines(text.startsWith("\uFEFF") ? text.substring(1) : text);
    }

    /** Returns the number of the line on which this text ends. */
    static int lineAfter(CharSequence text) {
        return 1
                + (int) withNewlines(text.toString())
                        .chars()
                        .filter(c -> c == '\n')
                        .count();
    }

    private static String withNewlines(String text) {
        return text.replace("\r\n", "\n").replace('\r', '\n');
    }

    static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        }
        int first = bytes[0] & 0xFF;
        int second = bytes[1] & 0xFF;
        if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }
}
