package org.mcptt.client.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.EventType;
import org.mcptt.client.script.Commands;
import org.mcptt.client.script.Words;
import org.mcptt.sip.body.AnswerMode;

/** Provides Tab completion of commands, options, contacts, events and WAV files. */
final class Completion implements Completer {
    private static final int MAX_CONTACTS = 1000;
    private static final Pattern LITERAL = Pattern.compile("(?<![\\w-])[a-z][a-z-]*");

    private final Set<String> contacts = new ConcurrentSkipListSet<>();

    void addContact(String name) {
        if (contacts.size() < MAX_CONTACTS && name.matches("[^\\s,]+")) {
            contacts.add(name);
        }
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        for (String word : after(line.words().subList(0, line.wordIndex()), line.word())) {
            candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith("/")));
        }
    }

    /** Returns the candidates that may follow the given words. */
    List<String> after(List<String> words, String prefix) {
        Map<String, String> usages = Commands.usages();
        if (words.isEmpty() || words.equals(List.of("help"))) {
            return List.copyOf(usages.keySet());
        }
        String usage = usages.getOrDefault(words.get(0).toLowerCase(Locale.ROOT), "");
        boolean first = words.size() == 1;
        List<String> all = new ArrayList<>();
        LITERAL.matcher(usage)
                .results()
                .map(MatchResult::group)
                .filter(word -> !word.equalsIgnoreCase(words.get(0)) && (first || word.equals("as")))
                .forEach(all::add);
        if (usage.contains("OPTION")) {
            return first
                    ? List.copyOf(contacts)
                    : Stream.concat(all.stream(), Words.namesOf(CallOption.class).stream())
                            .toList();
        }
        if (usage.matches(".*\\b(ID|TARGET)\\b.*") || (usage.contains("DETAIL") && !first)) {
            all.addAll(contacts);
        }
        if (usage.contains("EVENT") && first) {
            all.addAll(Words.namesOf(EventType.class));
        }
        if (usage.contains("MODE") && !first) {
            return words.get(1).equals("answer") ? Words.namesOf(AnswerMode.class) : List.of();
        }
        if (usage.contains("FILE")) {
            all.addAll(files(prefix.substring(0, prefix.lastIndexOf('/') + 1)));
        }
        return all;
    }

    private static List<String> files(String folder) {
        try (Stream<Path> entries = Files.list(Path.of(folder))) {
            return entries.map(entry -> folder + entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
                    .filter(name -> name.matches("(?i).*(/|\\.wav)") && !name.startsWith(folder + "."))
                    .toList();
        } catch (IOException | InvalidPathException unreadable) {
            return List.of();
        }
    }
}
