function tests = test_help()
% test_help - every method has help with an example, and each example runs

tests = {@examplesRun};
end

function examplesRun()
package = fullfile(fileparts(which('mrep_mex')), '+mrep');
files = [dir(fullfile(package, '*.m')); dir(fullfile(package, '@Polytope', '*.m'))];
window = figure();
closing = onCleanup(@() close(window));
for file = files(~ismember({files.name}, {'build.m', 'useCora.m'}))'
    text = fileread(fullfile(file.folder, file.name));
    examples = regexp(text, '% Example:\n((?: *%    [^\n]*\n)+)', 'tokens');
    documented = numel(regexp(text, '% \w+ - '));
    assert(documented > 0 && numel(examples) == documented, '%s lacks an example', file.name);
    for example = examples
        runAlone(regexprep(example{1}{1}, '(^|\n) *%', '$1'));
    end
end
end

function runAlone(code)
evalc(code);
end
