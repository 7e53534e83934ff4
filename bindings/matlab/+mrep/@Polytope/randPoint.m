function X = randPoint(P, N, type, varargin)
% randPoint - N random points of the set, as columns
%
% type 'standard' (the default) spreads them over the set, though not uniformly.
% type 'uniform' is uniform, by a random walk where the faces are too many.
% type 'extreme' gives vertices, and all of them for N = 'all'.
% They follow the state of rand, unless a seed comes next. Then come the options 'Tolerance'
% and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    X = randPoint(P, 5, 'uniform')
%    V = randPoint(P, 'all', 'extreme')

if nargin < 2
    N = 1;
end
if nargin < 3
    type = 'standard';
end
type = mrep.internal.oneOf(type, {'standard', 'uniform', 'extreme'});
isSeeded = mod(numel(varargin), 2) == 1;
pairs = varargin(1 + isSeeded:end);
if strcmp(type, 'extreme')
    X = extremePoints(P, N, pairs, varargin{1:double(isSeeded)});
    return
elseif isSeeded
    seed = mrep.internal.asDouble(varargin{1});
else
    seed = floor(rand() * flintmax());
end
if strcmp(type, 'standard')
    X = mrep_mex('sample', P.id, mrep.internal.asDouble(N), seed, mrep.internal.parseOptions(pairs));
else
    X = mrep_mex('sample_uniform', P.id, mrep.internal.asDouble(N), seed, ...
        mrep.internal.parseOptions(pairs));
end
end

function X = extremePoints(P, N, pairs, seed)
if ischar(N) || isstring(N)
    mrep.internal.oneOf(N, {'all'});
    X = vertices(P, pairs{:});
elseif nargin < 4
    [~, X] = supportFunc(P, randn(dim(P), N), 'upper', pairs{:});
else
    cube = mrep.Polytope.fromZonotope(zeros(dim(P), 1), eye(dim(P)));
    [~, X] = supportFunc(P, randPoint(cube, N, 'standard', seed), 'upper', pairs{:});
end
end
