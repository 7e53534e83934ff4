function X = randPoint(P, N, type, varargin)
% randPoint - N random points of the set, as columns
%
% type 'standard' (the default) spreads them over the set, though not uniformly.
% type 'uniform' is uniform, by a random walk where the faces are too many.
% type 'extreme' gives vertices, and all of them for N = 'all'.
% They follow the state of rand, unless a seed comes next. 'uniform' then takes the options
% 'Tolerance' and 'Timeout' (see mrep.Polytope).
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
if numel(varargin) > 1 && ~strcmp(type, 'uniform')
    error('mrep:argument', 'only the type uniform takes options');
elseif strcmp(type, 'extreme')
    X = extremePoints(P, N, varargin{:});
    return
elseif isSeeded
    seed = mrep.internal.asDouble(varargin{1});
else
    seed = floor(rand() * flintmax());
end
if strcmp(type, 'standard')
    X = mrep_mex('sample', P.id, mrep.internal.asDouble(N), seed);
else
    X = mrep_mex('sample_uniform', P.id, mrep.internal.asDouble(N), seed, ...
        mrep.internal.parseOptions(varargin(1 + isSeeded:end)));
end
end

function X = extremePoints(P, N, seed)
if ischar(N) || isstring(N)
    mrep.internal.oneOf(N, {'all'});
    X = vertices(P);
elseif nargin < 3
    [~, X] = supportFunc(P, randn(dim(P), N));
else
    cube = mrep.Polytope.fromZonotope(zeros(dim(P), 1), eye(dim(P)));
    [~, X] = supportFunc(P, randPoint(cube, N, 'standard', seed));
end
end
