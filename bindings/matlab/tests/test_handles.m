function tests = test_handles()
% test_handles - the life of the native polytopes behind the objects

tests = {@lastCopyFrees, @staleIds, @bytesRoundTrip, @operationsLeaveNothingBehind, ...
         @genpathHidesNoFunctionOfTheHost};
if exist('OCTAVE_VERSION', 'builtin')
    tests = [tests, {@objectsSurviveClearFunctions, @idsOfAnotherProcess, @interruptStopsACall, ...
                     @idsFromBeforeARebuild}];
end
end

function lastCopyFrees()
before = mrep_mex('count');
P = mrep.Polytope([0 1]);
copies = {P, struct('field', P)};
clear P
assert(mrep_mex('count') == before + 1 && volume(copies{2}.field) == 1);
clear copies
assert(mrep_mex('count') == before);
end

function staleIds()
P = mrep.Polytope([0 1]);
id = P.id;
clear P
% The new set takes the old one's place, but not its id.
Q = mrep.Polytope([0 2]);
raises('mrep:stale', @() mrep_mex('dim', id));
mrep_mex('release', id);
assert(volume(Q) == 2);
raises('mrep:stale', @() mrep_mex('dim', [id(1); intmax('uint64')]));
raises('mrep:stale', @() mrep_mex('support_many', [Q.id, id], 1));
raises('mrep:stale', @() dim(mrep.Polytope()));
end

function bytesRoundTrip()
P = mrep.Polytope(randn(3, 5)) + mrep.Polytope.fromZonotope(randn(3, 1), randn(3));
file = [tempname(), '.mat'];
removing = onCleanup(@() delete(file));
saved = saveobj(P);
save(file, 'saved', '-v7');
loaded = load(file);
for copy = {mrep.Polytope.loadobj(loaded.saved), mrep.Polytope.deserialize(serialize(P))}
    near(vertices(copy{1}), vertices(P), 0);
end
end

function operationsLeaveNothingBehind()
P = mrep.Polytope(randn(10, 20));
M = randn(10);
work(P, M, 1000);
[count, memory] = deal(mrep_mex('count'), residentBytes());
work(P, M, 25000);
assert(mrep_mex('count') == count);
% A leak of 20 bytes an operation would show.
assert(residentBytes() - memory < 2e6);
end

function work(P, M, rounds)
for i = 1:rounds
    [~, ~] = getM(M * P + P);
    try
        mrep_mex('translate', P.id, NaN(10, 1));
    catch
    end
end
end

function bytes = residentBytes()
if ispc()
    used = memory();
    bytes = used.MemUsedMATLAB;
elseif isfile('/proc/self/status')
    bytes = 1024 * str2double(regexp(fileread('/proc/self/status'), '(?<=VmRSS:)\s*\d+', 'match', 'once'));
else
    % MATLAB's memory exists on Windows only, and macOS has no /proc.
    [~, kilobytes] = system(sprintf('ps -o rss= -p %d', processId()));
    bytes = 1024 * str2double(kilobytes);
end
assert(bytes > 0);
end

function id = processId()
if exist('OCTAVE_VERSION', 'builtin')
    id = getpid();
else
    id = feature('getpid');
end
end

function genpathHidesNoFunctionOfTheHost()
folders = strsplit(genpath(fileparts(which('mrep_mex'))), pathsep());
has = @(file) any(cellfun(@(folder) isfile(fullfile(folder, file)), folders));
assert(has('run_tests.m') && ~any(cellfun(has, {'all.m', 'any.m', 'contains.m', 'mink.m'})));
end

function output = inAnotherOctave(code, prefix)
setup = sprintf('addpath(''%s'');', fileparts(which('mrep_mex')));
[~, output] = system(sprintf('%s octave --norc --no-history --quiet --eval "%s %s" 2>&1', ...
                             prefix, setup, code));
end

function objectsSurviveClearFunctions()
code = ['P = mrep.Polytope([0 1]); for i = 1:3, clear functions; clear mrep_mex; ', ...
        'P = P + mrep.Polytope([0 1]); clear functions; disp(volume(P)); end'];
near(sscanf(inAnotherOctave(code, ''), '%f'), [2; 3; 4]);
end

function idsOfAnotherProcess()
P = mrep.Polytope([0 1]);
words = sprintf('%d ', typecast(P.id(1), 'uint32'));
code = ['P = mrep.Polytope([0 1]); id = P.id; id(1) = typecast(uint32([', words, ']), ', ...
        '''uint64''); try, mrep_mex(''dim'', id); catch e, disp(e.identifier); end'];
assert(strcmp(strtrim(inAnotherOctave(code, '')), 'mrep:stale'));
end

function idsFromBeforeARebuild()
% Octave closes a gateway whose file is newer, and an old id must not name the first new set.
folder = tempname();
mkdir(folder);
copyfile(which('mrep_mex'), folder);
code = ['warning(''off'', ''all''); cd(''', folder, '''); P = mrep.Polytope([0 3]); pause(1.1); ', ...
        'system(''touch mrep_mex.*''); ', ...
        'rehash(); Q = mrep.Polytope([0 5]); try, disp(volume(P)); catch e, disp(e.identifier); end'];
answer = strtrim(inAnotherOctave(code, ''));
delete(fullfile(folder, '*'));
rmdir(folder);
assert(any(strcmp(answer, {'3', 'mrep:stale'})), answer);
end

function interruptStopsACall()
% The call would run for hours. Another process presses Ctrl-C, and the cleanup runs after it.
code = ['P = mrep.Polytope.fromZonotope(zeros(7, 1), randn(7, 60)); unwind_protect, ', ...
        'system(sprintf(''sleep 1; kill -INT %d'', getpid()), false, ''async''); vertices(P); ', ...
        'unwind_protect_cleanup, disp(basisCount(P + P)); end_unwind_protect'];
assert(~isempty(strfind(inAnotherOctave(code, 'timeout -s KILL 60'), '120')));
end
