function word = oneOf(word, words)
% oneOf - the word in lower case, which must be one of the given

if ~((ischar(word) || isstring(word)) && any(strcmpi(word, words)))
    error('mrep:argument', 'expected one of: %s', strjoin(words, ', '));
end
word = lower(char(word));
end
