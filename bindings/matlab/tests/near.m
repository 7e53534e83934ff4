function near(actual, expected, tolerance)
% near - raises an error unless two arrays have one size and nearly the same entries

if nargin < 3
    tolerance = 1e-12;
end
if ~isequal(size(actual), size(expected)) || ~all(abs(actual(:) - expected(:)) <= tolerance)
    error('expected %s, but got %s', mat2str(expected), mat2str(actual));
end
end
