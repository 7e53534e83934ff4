function [R, varargout] = reduce(P, method, varargin)
% reduce - a tight set around P with at most order * dim(P) basis vectors
%
% reduce(P, method, order) takes each of CORA's names for a method, and uses overapproximate for
% all. reduce(P, h) leaves at most h vectors. The options 'Tolerance' and 'Timeout' may follow.
%
% 'adaptive' and 'idx' take a bound on the error or the indices of generators, and no order. They
% leave the set as it is, with the error 0.

isOption = @(word) (ischar(word) || isstring(word)) && any(strcmpi(word, {'Tolerance', 'Timeout'}));
first = find([cellfun(isOption, varargin), true], 1);
[given, options] = deal([varargin(1:first - 1), {1}], varargin(first:end));
if isnumeric(method)
    h = method;
elseif any(strcmp(known(method), {'adaptive', 'adaptive-penven', 'idx'}))
    [h, varargout] = deal(Inf, {0, []});
else
    h = floor(mrep.internal.asDouble(given{1}) * dim(P));
end
R = P;
if ~isequal(h, Inf)
    R = mPolytope(overapproximate(P.core, h, options{:}));
end
end

function method = known(method)
method = mrep.internal.oneOf(method, {'girard', 'combastel', 'pca', 'methA', 'methB', 'methC', ...
    'methD', 'methE', 'methF', 'redistribute', 'cluster', 'scott', 'constOpt', 'valero', ...
    'sadraddini', 'scale', 'scaleHausdorff', 'minVolume', 'VSF', 'TSF', 'shortestGenVol', ...
    'shortestGenTSF', 'scalingDet', 'approxdep_girard', 'approxdep_pca', 'adaptive', ...
    'adaptive-penven', 'idx'});
end
