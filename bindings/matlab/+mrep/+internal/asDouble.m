function x = asDouble(x)
% asDouble - any numeric or logical array as full doubles

if ~(isnumeric(x) || islogical(x))
    error('mrep:type', 'expected numbers, but got a %s', class(x));
end
x = full(double(x));
end
