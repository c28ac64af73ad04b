package org.mcptt.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes text that is not valid UTF-8 as Windows-1252. Nothing in a file identifies its code page, so text whose words
 * do not look Western European is rejected.
 */
final class Windows1252 {
    private static final Charset CHARSET = Charset.forName("windows-1252");
    private static final Pattern WORD = Pattern.compile("[^\\s,;:\"<>]+");

    /**
     * Matches a word that does not look Western. Western words have few non-ASCII bytes, whereas Cyrillic, Greek and
     * East Asian words consist of them.
     */
    private static final Pattern FOREIGN =
            Pattern.compile("\\P{ASCII}{4}|^\\P{ASCII}{3}$|ƒ.?ƒ|[\\u0180-\\u02C5\\u0370-\\u1FFF\\u2E80-\\uFFFF]");

    private Windows1252() {}

    /**
     * Valid UTF-8 sequences are kept as UTF-8. Another editor probably added them, since Windows-1252 text rarely forms
     * one by chance.
     */
    static String decode(String name, byte[] bytes) {
        CharsetDecoder utf8 = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        BitSet guessed = new BitSet();
        while (utf8.reset().decode(in, out, true).isError()) {
            guessed.set(out.position());
            String character = new String(new byte[] {in.get()}, CHARSET);
            if (character.equals("\uFFFD")) {
                throw unknown(name, out.flip());
            }
            out.put(character);
        }
        String text = out.flip().toString();
        requireWestern(name, text, guessed);
        return text;
    }

    private static void requireWestern(String name, String text, BitSet guessed) {
        int balance = 0;
        int firstForeign = text.length();
        for (Matcher word = WORD.matcher(text); word.find(); ) {
            int guesses = guessed.get(word.start(), word.end()).cardinality();
            if (guesses > 0 && FOREIGN.matcher(word.group()).find()) {
                balance -= guesses;
                firstForeign = Math.min(firstForeign, word.start());
            } else {
                balance += guesses;
            }
        }
        if (balance < 0) {
            throw unknown(name, text.substring(0, firstForeign));
        }
    }

    private static InputException unknown(String name, CharSequence before) {
        return new Location(name, TextFile.lineAfter(before))
                .error("this line is neither UTF-8 nor Western (Windows-1252) text, and its code page cannot be told;"
                        + " save the file as UTF-8");
    }
}
