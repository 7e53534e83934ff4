function cora_host(folder)
% cora_host - prints the seconds that mrep and CORA take for 2,000 steps of the building, in two outputs
%
% CORA gets the quicker of its two algorithms with a fixed step.

useCora();
A = csvread(fullfile(folder, 'A.csv'));
B = csvread(fullfile(folder, 'B.csv'));
C = full(sparse([1 2], [1 25], 1, 2, 48));
[lower, upper] = deal(zeros(48, 1));
[lower([1:10, 25]), upper([1:10, 25])] = deal([2e-4 * ones(10, 1); -1e-4], [2.5e-4 * ones(10, 1); 1e-4]);
sys = linearSys(A, B, [], C);
params = struct('tFinal', 20, 'R0', zonotope(interval(lower, upper)), 'U', zonotope(0.9, 0.1));
[ours, theirs] = deal(Inf);
for algorithm = {'standard', 'wrapping-free'}
    started = tic();
    tube = reach(mrep.LinearSystem(sys, params), params.R0, 20, 2000, C);
    ours = min(ours, toc(started));
    assert(numel(tube.during) == 2000);
    clear tube
    options = struct('timeStep', 0.01, 'taylorTerms', 6, 'zonotopeOrder', 20, 'linAlg', algorithm{1});
    started = tic();
    reach(sys, params, options);
    theirs = min(theirs, toc(started));
end
fprintf('%g %g\n', ours, theirs);
end
