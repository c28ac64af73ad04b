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

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
public final class TextFile {
    private TextFile() {}

    /** The file's text, with {@code \n} line endings. Throws {@link InputException} if it cannot be read. */
    public static String read(Path file) {
        Location whole = new Location(file.toString(), 0);
        try {
            return decode(file.toString(), Files.readAllBytes(file));
        } catch (NoSuchFileException e) {
            throw whole.error("no such file");
        } catch (AccessDeniedException e) {
            throw whole.error("permission denied");
        } catch (IOException e) {
            throw whole.error(Files.isDirectory(file) ? "is a folder, not a file" : "cannot read: " + e.getMessage());
        }
    }

    /** As {@link #read}, for bytes that came from elsewhere, such as standard input. */
    public static String decode(String name, byte[] bytes) {
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean broken = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (broken) {
            // A legacy code page cannot be told from its neighbours, and a wrong guess would corrupt a password.
            int line = 1 + (int) text.chars().filter(c -> c == '\n').count();
            throw new Location(name, line).error("this line is not " + charset + " text; save the file as UTF-8");
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static Charset charsetOf(byte[] bytes) {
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
