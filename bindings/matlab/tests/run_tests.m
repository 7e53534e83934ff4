function run_tests()
% run_tests - runs every test of the toolbox, and raises an error if one fails
%
% With MREP_CORA naming a checkout of CORA, the adapter is tested against it too.

here = fileparts(mfilename('fullpath'));
addpath(fileparts(here), fullfile(fileparts(here), 'examples'));
if exist('OCTAVE_VERSION', 'builtin')
    warning('off', 'Octave:gnuplot-graphics');
end
set(0, 'DefaultFigureVisible', 'off');
failed = runSuites({@test_answers, @test_cuts, @test_backward, @test_polyhedra, @test_systems, ...
                    @test_arguments, @test_handles, @test_help});
if isempty(getenv('MREP_CORA'))
    disp('The optional CORA suite did not run: MREP_CORA is not set.');
else
    useCora();
    failed = failed + runSuites({@test_cora, @test_cora_peers, @test_cora_reach, ...
                                 @test_cora_tightness, @test_cora_verdicts, @test_cora_backward, ...
                                 @test_cora_systems});
end
if failed > 0
    error('%d tests failed', failed);
end
end

function failed = runSuites(suites)
[passed, failed] = deal(0);
for suite = suites
    for test = suite{1}()
        try
            test{1}();
            passed = passed + 1;
        catch problem
            failed = failed + 1;
            fprintf('FAILED %s: %s\n', func2str(test{1}), problem.message);
            arrayfun(@(at) fprintf('    %s:%d\n', at.name, at.line), problem.stack);
        end
    end
end
fprintf('%d passed, %d failed\n', passed, failed);
end
