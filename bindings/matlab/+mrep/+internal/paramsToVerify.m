function params = paramsToVerify(sys, params, options, algorithm, spec)
% paramsToVerify - zonotopes for CORA's verify that give the verdict which the mPolytopes would
%
% verify proves and refutes from the same generators, so no one zonotope can stand for another set.
% A proof counts if it is for sets around ours, and a counterexample if it is for sets inside ours.
% This tries both kinds and returns the first that counts, or refuses.

options.verifyAlg = regexprep(algorithm, {'priv_verifyRA_', 'priv_verifySTL_'}, {'reachavoid:', 'stl:'});
isByHalfspaces = strcmp(options.verifyAlg, 'reachavoid:supportFunc');
if isByHalfspaces && isa(fieldOrEmpty(params, 'W'), 'mPolytope') && ~isIdentity(sys.E)
    error('mrep:type', ['reachavoid:supportFunc applies E only to an interval. Pass E * W as ', ...
                        'params.W of a system whose E is the identity.']);
end
[outer, inexact] = deal(params, {});
for name = mrep.internal.ownFields(params)
    [outer.(name{1}), isExact] = zonotope(params.(name{1}));
    if isExact
        params.(name{1}) = outer.(name{1});
    else
        inexact(end + 1) = name;
    end
end
if isempty(inexact)
    return
end

[inner, hasEveryVertex] = innerTrials(params, inexact);
% The trajectories from R0 are convex combinations of those from its vertices.
verticesDecide = isByHalfspaces && hasEveryVertex && isequal(inexact, {'R0'});
if ~verticesDecide
    for trial = {outer, boxed(params, inexact)}
        if verdictAround(sys, trial{1}, options, spec) == 1
            params = trial{1};
            return
        end
    end
end
[verdicts, excess] = deal(zeros(size(inner)));
for i = 1:numel(inner)
    [verdicts(i), excess(i)] = verdictOf(sys, inner{i}, options, spec);
    if verdicts(i) == 0
        params = inner{i};
        return
    end
end
if ~(verticesDecide && all(verdicts == 1))
    error('mrep:type', ['verify needs a zonotope as params.%s. It found no proof with one around ', ...
          'the set, and no counterexample with one inside it. Pass a zonotope, or give the ', ...
          'specification to reach with linAlg ''standard'', which keeps the set as it is.'], ...
          strjoin(inexact, ' and params.'));
end
% The distances that verify reports are then those of the vertex that comes closest.
[~, closest] = max(excess);
params = inner{closest};
end

function value = fieldOrEmpty(params, name)
value = [];
if isfield(params, name)
    value = params.(name);
end
end

function res = isIdentity(M)
res = isequal(M, eye(size(M, 1)));
end

function params = boxed(params, names)
for name = names
    params.(name{1}) = zonotope(interval(params.(name{1})));
end
end

function verdict = verdictAround(sys, params, options, spec)
% CORA can fail on a set that just touches the specification, which is no proof. An error in the
% settings is raised again by the trials that follow.
try
    verdict = verdictOf(sys, params, options, spec);
catch
    verdict = -1;
end
end

function [verdict, excess] = verdictOf(sys, params, options, spec)
% It is 1 for a proof, 0 for a counterexample, and -1 for neither.
excess = -Inf;
if ~strcmp(options.verifyAlg, 'reachavoid:supportFunc')
    verdict = double(verify(sys, params, options, spec));
    return
end
% Without an input set CORA looks for a counterexample to the first specification only, and refines
% for ever if another one fails. So each gets a call of its own.
for i = 1:numel(spec)
    [verdict, ~, saved] = verify(sys, params, options, spec(i));
    if verdict ~= 1
        return
    end
    excess = max([excess; saved.dist_affinetp(:)]);
end
end

function [trials, hasEveryVertex] = innerTrials(params, names)
% A start is a corner, and an input switches between two corners. Each trial is a call of verify.
mostTrials = 256;
[trials, hasEveryVertex] = deal({params}, true);
for name = names(end:-1:1)
    [pieces, hasAll] = piecesOf(params.(name{1}).core, strcmp(name{1}, 'R0'), mostTrials);
    [piece, trial] = ndgrid(1:numel(pieces), 1:numel(trials));
    hasEveryVertex = hasEveryVertex && hasAll && numel(piece) <= mostTrials;
    trials = arrayfun(@(i) setfield(trials{trial(i)}, name{1}, pieces{piece(i)}), ...
                      1:min(numel(piece), mostTrials), 'UniformOutput', false);
end
end

function [pieces, hasAll] = piecesOf(core, isStart, most)
hasAll = mrep.internal.hasFewVertices(core);
if hasAll
    corners = vertices(core);
else
    [~, corners] = supportFunc(core, [eye(dim(core)), -eye(dim(core))]);
end
hasAll = hasAll && size(corners, 2) <= most;
corners = corners(:, 1:min(end, most));
if isStart
    pieces = cellfun(@zonotope, num2cell(corners, 1), 'UniformOutput', false);
else
    [from, to] = find(triu(true(size(corners, 2)), double(size(corners, 2) > 1)), most);
    segment = @(a, b) zonotope((a + b) / 2, (a - b) / 2);
    pieces = arrayfun(@(i, j) segment(corners(:, i), corners(:, j)), from', to', ...
                      'UniformOutput', false);
end
end
