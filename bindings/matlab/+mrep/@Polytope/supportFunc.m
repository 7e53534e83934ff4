function [val, x] = supportFunc(P, dir, type, varargin)
% supportFunc - the bound of dir' * x over the set, and a point x that attains it
%
% dir is one direction, or many as columns, which is much faster than one a call.
% type 'upper' (the default) and 'lower' give a row of values and a column of x for each.
% type 'range' gives a row [lower, upper] for each direction, and x = [lowest, highest].
% The option 'Timeout' may follow the type. It matters for a cut set, whose values err outward.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [val, x] = supportFunc(P, [1 -1; 0 3])
%    range = supportFunc(P, [1; 1], 'range')

dir = mrep.internal.asDouble(dir);
if nargin < 3 || strcmp(mrep.internal.oneOf(type, {'upper', 'lower', 'range'}), 'upper')
    if nargin > 3
        varargin = {mrep.internal.parseOptions(varargin)};
    end
    if nargout < 2
        val = mrep_mex('support', P.id, dir, varargin{:});
    else
        [val, x] = mrep_mex('support', P.id, dir, varargin{:});
    end
    return
end
lower = cell(1, max(nargout, 1));
upper = lower;
[lower{:}] = supportFunc(P, -dir, 'upper', varargin{:});
val = 0 - lower{1};
if strcmpi(type, 'range')
    [upper{:}] = supportFunc(P, dir, 'upper', varargin{:});
    val = [val', upper{1}'];
end
if nargout > 1
    x = [lower{2}, upper{2}];
end
end
